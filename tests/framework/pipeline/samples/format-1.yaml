# A format-1 experiment that uses every key. It must always run, so never edit it.
format: 1
title: Format 1
description: Every key of an experiment file.
stages:
  solve:
    games:
      - equal-sensors
      - {file: equal-sensors, name: finite, set: {horizon: 50}}
      - name: written
        game: {A: 0.5, W: 1, players: [{name: only, B: 1}], cost: {Q: 1, R: 1}}
    methods: {paper: default, state: full-information}
    certify: true
  swept:
    uses: solve
    games: {random: {states: 2, inputs: [1, 1], readings: [1, 1]}, count: 2, first_seed: 5}
    methods: [forward-backward:solver=damped]
    set: {method.tolerance: 1e-8, random.spectral_radius: 0.5}
    sweep:
      method.solver.step: {linear: [0.5, 1], points: 2}
      noise: {set: W, log: [0.1, 10], points: 3}
      random.horizon: [5]
      start: {set: [X0], values: {known: 0}}
  history: {from: swept, where: {seed: 5, noise: [1]}, points: 10}
  simulate:
    from: solve
    where: {game: finite, method: paper}
    steps: 5
    state: [-10, 0, 0, 0]
    estimates: {pursuer: [-10, 0, 0, -10]}
    sweep: {stage.seed: [1, 2]}
  monte-carlo: {from: solve, where: {game: written}, runs: 10, steps: 20, seed: 3}
  hankel: {from: solve, where: {game: equal-sensors, method: paper}}
  positions:
    from: solve
    where: {game: finite}
    coordinates: {pursuer: [1, 2]}
    relative_to: evader
    noise_share: 0.5
  plane: {from: positions, each: game, by: method, estimates: true, x_label: x, y_label: y}
  pivot: {from: solve, rows: game, across: method, values: [cost]}
  compute: {from: pivot, columns: {ratio: cost.paper / cost.state}}
  published:
    from: compute
    key: game
    values: {cost.paper: {equal-sensors: 2.872e-3, finite: 6.0143}, ratio: {written: 100%}}
    unchecked: ratio
  table:
    from: published
    caption: Costs.
    notes: [A note.]
    columns: {game: game, cost.paper: cost, published.cost.paper: published}
    formats: {cost.paper: .3e}
    reasons: true
  summarise: {from: [swept], by: [noise, seed], columns: {cost: mean(cost)}}
  plot: {from: summarise, x: noise, y: cost, by: seed, log: [x, y], style: lines}
  heat-map: {from: summarise, x: noise, y: seed, value: cost, log: x, value_label: J, absent_label: none}
