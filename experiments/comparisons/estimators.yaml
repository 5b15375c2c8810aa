format: 1
title: Estimators, by certificate gap
description: >
  The paper's forward-backward fixed point with other forward steps. The gap is the relative distance
  between the costs when either player best-responds, and is zero at an equilibrium.

stages:
  solve:
    games: [equal-sensors, sharp-pursuer, sharp-evader, slow-pursuer, noisy-pursuer, agile-noisy-pursuer]
    methods: policy-iteration
    sweep:
      estimator:
        set: method.estimator
        values:
          paper: paper
          shared noise: paper:noise=shared
          cost-to-go weights: paper:weights=cost-to-go
          both: paper:noise=shared,weights=cost-to-go
          exact: exact
          kalman: kalman
  gaps:
    uses: plot
    from: solve
    title: Gap by game and estimator
    caption: The certificate gap of each estimator. Lower is better, and an infinite gap has no point.
    x: game
    y: gap
    y_label: certificate gap
    by: estimator
    log: y
  bounds:
    uses: table
    title: Bounds by game and estimator
    from: solve
    columns: [game, estimator, lower, cost, upper, gap, status]
    formats: {lower: .6e, cost: .6e, upper: .6e, gap: .2e}
    reasons: false
