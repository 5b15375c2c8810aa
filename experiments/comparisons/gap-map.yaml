format: 1
title: Where limited belief order is enough
description: >
  The paper's main game, with the pursuer's sensor noise and the evader's input penalty varied. The
  evader's sensor noise stays at 1.

stages:
  solve:
    games: equal-sensors
    methods:
      limited: default
      unlimited: best-response:tolerance=1e-4,max_iterations=25
    sweep:
      noise: {set: players.pursuer.V, log: [0.01, 100], points: 17}
      penalty: {set: cost.R.evader, log: [-2, -200], points: 13}
  side-by-side:
    uses: pivot
    from: solve
    rows: [noise, penalty]
    values: [cost, gap]
  gaps:
    uses: compute
    from: side-by-side
    columns:
      cost_gap: abs(cost.unlimited - cost.limited) / cost.unlimited
  certificate-gap: &map
    uses: heat-map
    from: gaps
    title: The certificate gap
    caption: How far the limited-order strategies are from an equilibrium, by their certificate.
    x: noise
    y: penalty
    value: gap.limited
    log: [x, y, value]
    x_label: variance of the pursuer's sensor noise
    y_label: the evader's input penalty
    value_label: certificate gap
    absent_label: unbounded, or no fixed point
  cost-gap:
    <<: *map
    title: The gap in cost
    caption: "The gap of the paper's Table 1: |unlimited - limited| / unlimited."
    value: cost_gap
    value_label: relative gap in cost
    absent_label: either method fails
