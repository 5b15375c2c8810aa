format: 1
title: When the real sensor noise is not the model's
description: >
  The paper's strategies and those of nash are designed for equal-sensors, where the pursuer's sensor
  noise has variance 1, and are then played where it has another. Neither player learns of the change.

stages:
  design:
    uses: solve
    games: equal-sensors
    methods: {paper: default, nash: nash}
  real:
    uses: certify
    from: design
    sweep: &noises
      noise: {set: players.pursuer.V, log: [0.1, 10], points: 13}
  redesigned:
    uses: solve
    games: equal-sensors
    methods: {"paper, told the real noise": default}
    sweep: *noises
  cost:
    uses: plot
    from: [real, redesigned]
    title: Cost against the real noise
    caption: Both players keep their strategies, except on the third curve, where both redesign them.
    x: noise
    y: cost
    style: lines
    log: [x, y]
    x_label: &noise real variance of the pursuer's sensor noise
  bounds:
    uses: plot
    from: real
    title: What a player gains who knows the real noise
    caption: The band runs from the cost when the pursuer best-responds to that when the evader does.
    x: noise
    y: cost
    band: [lower, upper]
    each: method
    heading: {paper: The paper's strategies, nash: The strategies of nash}
    log: [x, y]
    x_label: *noise
  gap:
    uses: plot
    from: real
    title: Certificate gap against the real noise
    caption: The strategies of nash are an equilibrium only of the game that they were designed for.
    x: noise
    y: gap
    log: x
    y_range: [0, auto]
    x_label: *noise
    y_label: certificate gap

  monte-carlo:
    from: design
    runs: 400
    sweep:
      noise: {set: players.pursuer.V, values: [0.1, 1, 10]}
    quick: {runs: 20}
  sampled:
    uses: table
    from: monte-carlo
    title: The same costs by simulation
    columns:
      method: strategies
      noise: real noise
      cost: exact cost
      sampled_cost: sampled cost
      standard_error: standard error
    formats: {cost: .4e, sampled_cost: .4e, standard_error: .1e}

  simulate:
    from: design
    where: {method: paper}
    steps: 400
    state: [-10, 0, 0, 0]
    sweep:
      noise: {set: players.pursuer.V, values: {as modelled: 1, ten times the model's: 10}}
      stage.seed: {linear: [1, 60], points: 60}
  distance:
    uses: summarise
    from: simulate
    by: [noise, step]
    columns:
      median: median(sqrt(x.1^2 + x.2^2))
      low: quantile(sqrt(x.1^2 + x.2^2), 0.1)
      high: quantile(sqrt(x.1^2 + x.2^2), 0.9)
  chases:
    uses: plot
    from: distance
    title: The distance in sampled chases
    caption: >
      The paper's strategies in 60 sampled chases. A line is the median, and a band holds 80% of the
      chases.
    x: step
    y: median
    by: noise
    band: [low, high]
    x_range: [120, 400]
    y_range: [0, auto]
    y_label: distance (m)
