format: 1
title: Two pursuers against one evader
description: >
  A general-sum game of three players, each with its own sensor. Regret is what a player would gain
  by its exact best response.

stages:
  solve:
    games: two-pursuers
    methods: {limited order: default, full information: full-information}
  regrets:
    uses: table
    title: Costs and regrets
    from: solve
    columns: [method, cost.north, regret.north, cost.evader, regret.evader, gap]
    formats: {cost.north: .4e, regret.north: .1e, cost.evader: .4e, regret.evader: .1e, gap: .2%}
    notes: The two pursuers mirror each other, and have the same cost and regret.
  positions:
    from: solve
    where: {method: limited order}
    coordinates: {north: [1, 2], south: [5, 6]}
    relative_to: evader
    steps: 250
  chase:
    uses: plane
    from: positions
    title: The chase
    estimates: false
    equal_axes: true
    x_label: x (m)
    y_label: y (m)
    caption: The mean chase. All three start at rest.
