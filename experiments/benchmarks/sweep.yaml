format: 1
title: The sweep that the benchmark runs on one core and on two

stages:
  solve:
    games: ../games/equal-sensors.yaml
    methods: default
    sweep:
      noise: {set: players.pursuer.V, log: [0.01, 1], points: 100}
      penalty: {set: cost.R.evader, log: [-8, -200], points: 100}
  costs:
    uses: table
    from: solve
    columns: {noise: noise, penalty: penalty, cost: cost, gap: gap}
    formats: {cost: .17g}
