format: 1
title: How often minimax reaches a local optimum
description: >
  Two families of 200 seeded random games, each with an unstable A. The margin is the evader's penalty
  over the least that bounds its payoff against LQG. In the general-sum games each player's cost charges
  the other's input, since it would otherwise have no guarantee.

stages:
  finite:
    uses: solve
    games: {random: {spectral_radius: 1.05, horizon: 10}, count: 25}
    methods: minimax
    sweep:
      states: {set: random.states, values: [2, 3]}
      margin: {set: random.penalty_margin, values: [0.8, 1.1, 1.5, 3]}
    quick:
      sweep:
        margin: {set: random.penalty_margin, values: [3]}
  general-sum:
    uses: solve
    games:
      random: {spectral_radius: 1.05, states: 2, general_sum: true}
      count: 100
    methods: minimax
    set:
      players.player1.cost.R: "diag([1 1 -100 -100])"
      players.player2.cost.R: "diag([-100 -100 1 1])"
    sweep:
      horizon: [10, infinite]
  finite-summary:
    uses: summarise
    from: finite
    by: margin
    columns: {games: count(), success: success(), median_gap: median(gap)}
  zero-sum:
    uses: table
    title: Zero-sum games of ten steps
    from: finite-summary
    formats: {success: .0%, median_gap: .1e}
  general-sum-summary:
    uses: summarise
    from: general-sum
    by: [horizon, status]
    columns: {games: count()}
  against-the-other:
    uses: table
    title: Two players with costs of their own
    from: general-sum-summary
