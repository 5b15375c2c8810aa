format: 1
title: What a delay costs each player
description: >
  The paper's main game, with one player's readings arriving late while the other's take the usual
  one step. A step is 0.1 s, and a delay of 0 lets a player use the reading of the moment. The pursuer
  minimises the cost and the evader maximises it, so a delay moves it up for one and down for the other.

stages:
  pursuer:
    uses: solve
    games: [{file: ../games/equal-sensors.yaml, name: the pursuer is late}]
    methods: &methods {paper: default, nash: nash}
    sweep:
      delay: {set: players.pursuer.delay, values: &delays [0, 1, 2, 4, 6, 8]}
    quick:
      sweep: {delay: {set: players.pursuer.delay, values: [0, 2]}}
  evader:
    uses: solve
    games: [{file: ../games/equal-sensors.yaml, name: the evader is late}]
    methods: *methods
    sweep:
      delay: {set: players.evader.delay, values: *delays}
    quick:
      sweep: {delay: {set: players.evader.delay, values: [0, 2]}}
  cost:
    uses: plot
    from: [pursuer, evader]
    where: {method: nash}
    title: The value against each player's delay
    caption: The cost at the equilibrium, where each player knows both delays.
    x: delay
    y: cost
    by: game
    x_label: delay, in steps
    y_label: value of the game
  bounds:
    uses: table
    from: [pursuer, evader]
    title: Costs and certificates
    columns: [game, delay, method, lower, cost, upper, gap]
    formats: {lower: .5e, cost: .5e, upper: .5e, gap: .1e}
