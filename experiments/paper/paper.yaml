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
    title: Table 1
    caption: The cost with unlimited and with limited belief order.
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
    title: The costs of section 4.2
    caption: The cost with limited belief order when the players differ.
    columns: {game: game, cost: cost, published.cost: paper}
    formats: {cost: .4e}

  certificates:
    uses: table
    from: limited
    title: Certificates
    caption: How far the limited-order strategies are from an equilibrium. The paper does not give this.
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
    costs: true
    title: Figure 1. The mean chase
    heading: Figure 1
    caption: >
      The mean chase with equal sensors. Both start at rest, 10 m apart, and the pursuer wrongly
      believes that the evader is moving along y.
  sampled-chase:
    <<: *plane
    from: sampled-paths
    title: Figure 2. A sampled chase
    heading: Figure 2
    caption: The same chase with sampled disturbances and sensor noise.
    notes: The total cost is the expected cost per step, not that of this one run.
  belief-orders:
    <<: *plane
    from: belief-order-paths
    where: {}
    each: game
    title: Figure 3. Limited and unlimited belief order
    heading:
      equal-sensors: Figure 3a. Equal sensors
      sharp-pursuer: Figure 3b. The pursuer sees far better
      sharp-evader: Figure 3c. The evader sees far better
    caption: >
      Mean paths with limited and with unlimited belief order, on the games of Table 1. Here it is
      the evader who starts with a wrong estimate of the velocity along y.
    notes: In Figure 3c the evader's estimate oscillates at first, and the pursuer's two paths coincide.
  asymmetries:
    <<: *plane
    where: {game: *asymmetric-games}
    each: game
    title: Figures 4 to 6. Unequal players
    heading:
      slow-pursuer: Figure 4. A slow pursuer
      noisy-pursuer: Figure 5. A pursuer with a noisy sensor
      agile-noisy-pursuer: Figure 6. An agile pursuer with a noisy sensor
    caption: >
      Mean paths when the pursuer is slower along y, senses y poorly, or is more agile along y but
      senses it poorly.
    notes:
      - The paper does not state the start of these three. They start as the mean chase does.
      - The numbers are those of the paper's captions. Its text calls these Figures 3 to 5.
