format: 1
title: The contraction rate of the forward-backward operator
description: >
  The spectral radius of the operator's Jacobian at its fixed point, on equal-sensors, as the
  evader's input gets cheaper. Plain iteration converges where it is below 1.

stages:
  solve:
    games: equal-sensors
    methods: forward-backward:solver=anderson,contraction_rate=true
    sweep:
      penalty: {set: cost.R.evader, log: [-100, -1.2], points: 40}
    certify: false
  plot:
    title: Contraction rate against the evader's penalty
    from: solve
    x: penalty
    y: details.contraction_rate
    log: x
    x_label: the evader's input penalty
    y_label: contraction rate
  table:
    title: Cost and contraction rate
    from: solve
    columns: {penalty: penalty, cost: cost, details.contraction_rate: contraction rate, status: status}
    formats: {penalty: .4g, cost: .4e, details.contraction_rate: .6f}
    reasons: false
