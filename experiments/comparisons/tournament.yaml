format: 1
title: Each method's pursuer against each method's evader
description: >
  On equal-sensors. The pursuer wants a low cost and the evader a high one, so an equilibrium is the
  largest entry of its row and the smallest of its column. The evader of lqg does nothing.

stages:
  solve:
    games: equal-sensors
    methods: {lqg: lqg, paper: default, minimax: minimax, nash: nash}
    certify: false
  tournament:
    from: solve
  matrix:
    uses: pivot
    from: tournament
    rows: method
    across: opponent
  costs:
    uses: table
    from: matrix
    title: Costs
    caption: The cost when the row's pursuer meets the column's evader.
    columns:
      method: pursuer
      cost.lqg: lqg
      cost.paper: paper
      cost.minimax: minimax
      cost.nash: nash
    formats: {cost.lqg: .5e, cost.paper: .5e, cost.minimax: .5e, cost.nash: .5e}
