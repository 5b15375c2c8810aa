format: 1
title: The pursuer's gains as the time step shrinks
description: >
  The paper's main game with other time steps. Each result is saved with its game, for use in
  another program or with lqgame certify.

stages:
  solve:
    games: equal-sensors
    sweep:
      dt: {set: parameters.dt, values: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1]}
  gains:
    uses: plot
    from: solve
    title: Filter gains against the time step
    caption: What a unit of surprise in the pursuer's reading of x adds to its estimates.
    x: dt
    y: {"L.pursuer(1,1)": position, "L.pursuer(3,1)": velocity}
    log: [x, y]
    x_label: time step (s)
    y_label: gain
  save:
    from: solve
    game: true
  results:
    uses: table
    from: save
    title: Gains and saved results
    columns: [dt, "K.pursuer(1,1)", "K.pursuer(1,3)", "L.pursuer(1,1)", file]
    formats: {"K.pursuer(1,1)": .5f, "K.pursuer(1,3)": .5f, "L.pursuer(1,1)": .5f}
