format: 1
title: Nonlinear games with private sensors
description: >
  Five games written as formulas. Each is solved about a path without noise, certified in the game
  linearised along that path, and then sampled in its true equations.

stages:
  solve:
    games: [unicycle-pursuit, obstacle]
    methods: &two {sensors: default, full information: full-information}
  sample:
    uses: monte-carlo
    from: solve
    runs: 2000
    quick: {runs: 10}
  costs:
    uses: table
    title: Zero-sum games
    from: solve
    columns: [game, method, nominal_cost, cost, lower, upper, gap, iterations]
    formats: {nominal_cost: .4f, cost: .4f, lower: .4f, upper: .4f, gap: .2%}
    notes: The nominal cost is that without noise. The bounds are local.
  sampled:
    uses: table
    title: The true loop
    from: sample
    columns: [game, method, cost, sampled_cost, standard_error]
    formats: {cost: .4f, sampled_cost: .4f, standard_error: .4f}

  chase-paths:
    uses: positions
    from: solve
    where: {game: unicycle-pursuit, method: sensors}
    coordinates: {pursuer: [x1, y1], evader: [x2, y2]}
    seed: 1
  chase:
    uses: plane
    title: Unicycle pursuit
    from: chase-paths
    equal_axes: true
    caption: One run with noise. Each player reads the other's range and bearing.

  obstacle-paths:
    uses: positions
    from: solve
    where: {game: obstacle, method: sensors}
    coordinates: {driver: [x, y]}
  obstacle:
    uses: plane
    title: A soft obstacle
    from: obstacle-paths
    estimates: false
    equal_axes: true
    circles: [[4, 0, 1]]
    caption: The obstacle lies dead ahead, so either side would do.

  cars:
    uses: solve
    games: intersection
    methods: *two
  car-costs:
    uses: table
    title: Three cars, each with its own cost
    from: cars
    columns: [method, nominal_cost.east, nominal_cost.north, nominal_cost.west, gap, iterations]
    formats: {nominal_cost.east: .4f, nominal_cost.north: .4f, nominal_cost.west: .4f, gap: .2%}
    notes: >
      The sensors change the path even without noise, since the others see a car's deviation only
      through their filters.
  car-paths:
    uses: positions
    from: cars
    where: {method: sensors}
    coordinates: {east: [x1, y1], north: [x2, y2], west: [x3, y3]}
  intersection:
    uses: plane
    title: The intersection
    from: car-paths
    estimates: false
    equal_axes: true
    caption: The paths without noise.
  car-states:
    uses: simulate
    from: cars
    where: {method: sensors}
  speeds:
    uses: plot
    title: Who gives way
    from: car-states
    x: step
    y: {x.4: east, x.8: north, x.12: west}
    y_label: speed
    caption: The cars keep their lanes, and avoid each other by their speeds.

  looking:
    uses: solve
    games: [bearing-only-pursuit, light-dark]
    methods: {default: default, belief space: "iterated-linearization:belief_space=true"}
    certify: false
  looking-sample:
    uses: monte-carlo
    from: looking
    runs: 20000
    quick: {runs: 10}
  looking-costs:
    uses: table
    title: Moving in order to see
    from: looking-sample
    columns: [game, method, cost, sampled_cost, standard_error]
    formats: {cost: .2f, sampled_cost: .2f, standard_error: .2f}
  bearing-paths:
    uses: positions
    from: looking
    where: {game: bearing-only-pursuit}
    coordinates: {pursuer: [x, y]}
  bearing-only:
    uses: plane
    title: Bearing-only pursuit
    from: bearing-paths
    estimates: false
    costs: true
    caption: The pursuer, as seen from the evader. By swerving it learns the range.
  light-paths:
    uses: positions
    from: looking
    where: {game: light-dark}
    coordinates: {robot: [x, y]}
  light-dark:
    uses: plane
    title: Light and dark
    from: light-paths
    estimates: false
    costs: true
    caption: The robot reads its y best around x = 3.
