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
    caption: The paper's main game, equal-sensors.
    columns: [method, cost, iterations, seconds]
    formats: {cost: .8e, seconds: .2g}
  history:
    from: main-game
  residual-by-iteration:
    uses: plot
    from: history
    x: iteration
    y: residual
    log: [x, y]
    style: lines
  residual-by-time:
    uses: plot
    from: history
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
      iterations: median(iterations)
      seconds: median(seconds)
  success-rate:
    uses: table
    from: summary
    caption: >
      200 random games with four states, an unstable A, and an evader's penalty of only half the
      least that bounds its payoff against LQG. Some of them have no solution.
    columns: {method: method, games: games, success: solved, iterations: median iterations, seconds: median seconds}
    formats: {success: .1%, seconds: .2g}
