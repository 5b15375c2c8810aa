format: 1
title: Fixed-point solvers
description: >
  Every method here seeks the same fixed point of the paper's forward and backward operators, and
  stops at the same estimated error. Times are those of the machine that made this report.

stages:
  main-game:
    uses: solve
    games: equal-sensors
    methods: &methods
      iterate: forward-backward:solver=iterate
      damped: forward-backward:solver=damped
      anderson: forward-backward:solver=anderson
      newton: forward-backward:solver=newton
      policy-iteration: policy-iteration
    certify: false
  effort:
    uses: table
    from: main-game
    title: Effort on one game
    caption: The paper's main game, equal-sensors.
    columns: [method, cost, iterations, seconds]
    formats: {cost: .8e, seconds: .2g}
  history:
    from: main-game
  residual-by-iteration:
    uses: plot
    from: history
    title: Residual against iteration
    x: iteration
    y: residual
    log: [x, y]
    style: lines
  residual-by-time:
    uses: plot
    from: history
    title: Residual against time
    x: seconds
    y: residual
    x_label: time (s)
    log: [x, y]
    style: lines

  random-games:
    uses: solve
    games: {random: {states: 4, spectral_radius: 1.05, penalty_margin: 0.5}, count: 200}
    methods: *methods
    certify: false
  summary:
    uses: summarise
    from: random-games
    by: method
    columns:
      games: count()
      success: success()
      success_low: ci_low(success())
      success_high: ci_high(success())
      iterations: median(iterations)
      many_iterations: quantile(iterations, 0.9)
      seconds: median(seconds)
      seconds_low: ci_low(median(seconds))
      seconds_high: ci_high(median(seconds))
  success-rate:
    uses: table
    from: summary
    title: Success on random games
    caption: >
      200 random games with four states, an unstable A, and an evader's penalty of only half the
      least that bounds its payoff against LQG. Some of them have no solution.
    columns:
      method: method
      success: solved
      success_low: from
      success_high: to
      iterations: median iterations
      many_iterations: 90% within
      seconds: median seconds
    formats: {success: .1%, success_low: .1%, success_high: .1%, many_iterations: .0f, seconds: .2g}
    notes: '"from" and "to" are the 95% confidence interval of the share that is solved.'
  median-time:
    uses: plot
    from: summary
    title: Median time on random games
    caption: The bars are 95% confidence intervals of the median.
    x: method
    y: seconds
    error_bars: [seconds_low, seconds_high]
    log: y
    y_label: median time (s)
  performance-profile:
    from: random-games
    title: Performance profile
    caption: >
      The share of the random games that each method solves within a factor of the fastest
      method's time on that game.
    x_label: time over that of the fastest method
    y_label: share of games
