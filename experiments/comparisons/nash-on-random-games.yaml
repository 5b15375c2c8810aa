format: 1
title: How often nash closes the gap
description: >
  200 seeded random games with two to eight states and an unstable A. The margin is the evader's
  penalty over the least that bounds its payoff against LQG, so a game is hard near 1 and below.

stages:
  solve:
    games: {random: {spectral_radius: 1.05}, count: 10}
    methods: nash
    sweep:
      states: {set: random.states, values: [2, 3, 4, 6, 8]}
      margin: {set: random.penalty_margin, values: [0.8, 1.1, 1.5, 3]}
  summary:
    uses: summarise
    from: solve
    by: margin
    columns:
      games: count()
      success: success()
      worst_gap: max(gap)
      memory: median(memory)
      seconds: median(seconds)
      most_seconds: max(seconds)
  success-rate:
    uses: table
    from: summary
    columns:
      margin: margin
      games: games
      success: gap below 1e-7
      worst_gap: worst gap
      memory: median memory
      seconds: median seconds
      most_seconds: most seconds
    formats: {success: .0%, worst_gap: .1e, seconds: .2g, most_seconds: .2g}
