# Section 4 of Guan, Shames and Summers. `lqgame reproduce` runs this file.
format: 1
title: Forward-backward dynamic programming for LQG games, reproduced
description: >
  The table, costs and figures of section 4 of Guan, Shames and Summers, "Forward-Backward Dynamic
  Programming for LQG Dynamic Games with Partial and Asymmetric Information", computed from the game
  files. A column called "paper" holds the published value of the column on its left.

stages:
  limited:
    uses: solve
    games: [equal-sensors, sharp-pursuer, sharp-evader, slow-pursuer, noisy-pursuer, agile-noisy-pursuer]
    methods: {limited: default}
  others:
    uses: solve
    games: &table-games [equal-sensors, sharp-pursuer, sharp-evader]
    methods:
      lqg: lqg
      unlimited: best-response:absolute_tolerance=1e-5  # The paper's stopping rule.
      converged: best-response
    certify: false

  # Table 1
  side-by-side:
    uses: pivot
    from: [limited, others]
    where: {game: *table-games}
  with-gap:
    uses: compute
    from: side-by-side
    columns:
      gap: abs(cost.unlimited - cost.limited) / cost.unlimited
  table-1-check:
    uses: published
    from: with-gap
    values:
      cost.lqg: {equal-sensors: 2.625e-3, sharp-pursuer: 1.092e-3, sharp-evader: 3.8583}
      cost.unlimited: {equal-sensors: 2.895e-3, sharp-pursuer: 1.092e-3, sharp-evader: 4.0241}
      cost.limited: {equal-sensors: 2.872e-3, sharp-pursuer: 1.193e-3, sharp-evader: 3.8623}
      gap: {equal-sensors: 1%, sharp-pursuer: 8%, sharp-evader: 4%}
    unchecked: gap
  table-1:
    uses: table
    from: table-1-check
    caption: "Table 1: the cost with unlimited and with limited belief order."
    columns:
      game: game
      cost.lqg: LQG cost
      published.cost.lqg: paper
      cost.unlimited: unlimited
      published.cost.unlimited: paper
      cost.limited: limited
      published.cost.limited: paper
      gap: gap
      published.gap: paper
      cost.converged: converged
    formats: {cost.lqg: .4e, cost.unlimited: .4e, cost.limited: .4e, gap: .1%, cost.converged: .5e}
    notes:
      - >
        The published 2.895e-3 is round 5 of best response, where the players' costs first differ by
        less than 1e-5. "unlimited" stops by that rule, and "converged" is the limit of best response.
      - >
        The gap is |unlimited - limited| / unlimited, as the paper defines it. That gives 9.3% in
        row 2, not the published 8%; relative to the limited-order cost it is 8.5%.

  # Section 4.2
  asymmetry-check:
    uses: published
    from: limited
    where: {game: &asymmetric-games [slow-pursuer, noisy-pursuer, agile-noisy-pursuer]}
    values:
      cost: {slow-pursuer: 3.833e-3, noisy-pursuer: 7.572e-3, agile-noisy-pursuer: 5.539e-3}
  asymmetry-costs:
    uses: table
    from: asymmetry-check
    caption: "Section 4.2: the cost with limited belief order when the players differ."
    columns: {game: game, cost: cost, published.cost: paper}
    formats: {cost: .4e}

  certificates:
    uses: table
    from: limited
    caption: "Certificates of the limited-order strategies, which the paper does not give."
    columns: [game, lower, cost, upper, gap]
    formats: {lower: .6e, cost: .6e, upper: .6e, gap: .2%}
    notes: >
      "lower" is the cost when the pursuer best-responds and "upper" when the evader does. They meet
      at an equilibrium. Where "upper" is inf, the evader can gain without bound.

  # The figures. The state is the pursuer's less the evader's, and the evader starts at the origin.
  mean-paths: &chase
    uses: positions
    from: limited
    where: {game: [equal-sensors, slow-pursuer, noisy-pursuer, agile-noisy-pursuer]}
    coordinates: {pursuer: [1, 2]}
    relative_to: evader
    steps: 350
    state: [-10, 0, 0, 0]
    estimates: {pursuer: [-10, 0, 0, -10], evader: [-10, 0, 0, 0]}
  sampled-paths:
    <<: *chase
    where: {game: equal-sensors}
    seed: 1
    noise_share: 0.5  # The two players are disturbed alike.
  belief-order-paths:
    <<: *chase
    from: [limited, others]
    where: {game: *table-games, method: [limited, unlimited]}
    steps: 200
    state: [-10, 0, -0.5, 0.2]
    estimates: {pursuer: [-10, 0, -0.5, 0.2], evader: [-10, 0, -0.5, -4.8]}

  mean-chase: &plane
    uses: plane
    from: mean-paths
    where: {game: equal-sensors}
    x_label: x (m)
    y_label: y (m)
    caption: >
      The mean chase with equal sensors. Both start at rest, 10 m apart, and the pursuer wrongly
      believes that the evader is moving along y.
  sampled-chase:
    <<: *plane
    from: sampled-paths
    caption: The same chase with sampled disturbances and sensor noise.
  belief-orders:
    <<: *plane
    from: belief-order-paths
    where: {}
    each: game
    caption: >
      Mean paths with limited and with unlimited belief order, on the games of Table 1. Here it is
      the evader who starts with a wrong estimate of the velocity along y.
  asymmetries:
    <<: *plane
    where: {game: *asymmetric-games}
    each: game
    caption: >
      Mean paths when the pursuer is slower along y, senses y poorly, or is more agile along y but
      senses it poorly.
    notes: The paper does not state the start of these three. They start as the mean chase does.
