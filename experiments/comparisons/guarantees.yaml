format: 1
title: What each method guarantees
description: >
  Five methods on the paper's six games. The pursuer's strategy holds the cost below "upper", and the
  evader's holds it above "lower", whatever the other does. Memory is the number of states in the
  larger of the two strategies. The evader's strategy of sdp is only its best response to the pursuer's.

stages:
  solve:
    games: &games [equal-sensors, sharp-pursuer, sharp-evader, slow-pursuer, noisy-pursuer, agile-noisy-pursuer]
    methods:
      paper: default
      best-response: best-response
      minimax: minimax:order=4
      nash: nash
      sdp: sdp
    quick: {games: sharp-pursuer}
  side-by-side:
    uses: table
    title: Bounds and memory, side by side
    from: solve
    columns: [game, method, lower, upper, gap, memory, seconds, status]
    formats: {lower: .6e, upper: .6e, gap: .1e, seconds: .2g}
    reasons: false
    notes: Bounds hold for the strategies that a method returns, whether or not it converged.
  gap-against-memory:
    uses: plot
    title: The gap against the memory
    from: solve
    caption: The certified gap against the memory that it takes. Down and to the left is better.
    x: memory
    y: gap
    y_label: certificate gap
    by: method
    each: game
    log: [x, y]
    style: points
