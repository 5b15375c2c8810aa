format: 1
title: How often nash closes the gap
description: >
  Four families of 200 seeded random games, each with an unstable A. In a zero-sum game the margin is
  the evader's penalty over the least that bounds its payoff against LQG, so a game is hard near 1 and
  below.

stages:
  stationary:
    uses: solve
    games: {random: {spectral_radius: 1.05}, count: 10}
    methods: nash
    sweep:
      states: {set: random.states, values: [2, 3, 4, 6, 8]}
      margin: &margins {set: random.penalty_margin, values: [0.8, 1.1, 1.5, 3]}
    quick: &easy
      sweep:
        states: {set: random.states, values: [2]}
        margin: {set: random.penalty_margin, values: [3]}
  finite:
    uses: solve
    games: {random: {spectral_radius: 1.05, horizon: 10}, count: 25}
    methods: nash
    sweep:
      states: &sizes {set: random.states, values: [2, 3]}
      margin: *margins
    quick: *easy
  multiplicative:
    uses: solve
    games: {random: {spectral_radius: 1.05, states: 2}, count: 50}
    methods: nash
    set:
      multiplicative_noise:
        - {variance: 0.01, A: 1}
        - {variance: 0.01, B: {player1: 1}}
        - {variance: 0.01, C: {player1: 1}}
    sweep:
      margin: *margins
    quick: *easy
  general-sum:
    uses: solve
    games:
      - {name: two, random: {spectral_radius: 1.05, general_sum: true, inputs: [1, 1], readings: [1, 1]}, count: 50}
      - {name: three, random: {spectral_radius: 1.05, inputs: [1, 1, 1], readings: [1, 1, 1]}, count: 50}
    methods: nash
    sweep:
      states: *sizes
    quick:
      sweep:
        states: {set: random.states, values: [2]}
  stationary-summary:
    uses: summarise
    from: stationary
    by: margin
    columns: &statistics
      games: count()
      success: success()
      worst_gap: max(gap)
      memory: median(memory)
      seconds: median(seconds)
      most_seconds: max(seconds)
  success-rate:
    uses: table
    title: Zero-sum games on an infinite horizon
    from: stationary-summary
    columns: &headings
      margin: margin
      games: games
      success: gap below 1e-7
      worst_gap: worst gap
      memory: median memory
      seconds: median seconds
      most_seconds: most seconds
    formats: &formats {success: .0%, worst_gap: .1e, seconds: .2g, most_seconds: .2g}
  finite-summary:
    uses: summarise
    from: finite
    by: margin
    columns: *statistics
  finite-success-rate:
    uses: table
    title: Zero-sum games of ten steps
    from: finite-summary
    columns: *headings
    formats: *formats
  multiplicative-summary:
    uses: summarise
    from: multiplicative
    by: margin
    columns: *statistics
  multiplicative-success-rate:
    uses: table
    title: Zero-sum games with multiplicative noise
    from: multiplicative-summary
    columns: *headings
    formats: *formats
  general-sum-summary:
    uses: summarise
    from: general-sum
    by: states
    columns: *statistics
  general-sum-success-rate:
    uses: table
    title: Two or three players with costs of their own
    from: general-sum-summary
    columns:
      states: states
      games: games
      success: gap below 1e-7
      worst_gap: worst gap
      memory: median memory
      seconds: median seconds
      most_seconds: most seconds
    formats: *formats
