format: 1
title: What memory and rounds buy
description: >
  On equal-sensors, one option of one method is swept. The methods without that option are solved
  once, and are drawn as level lines.

stages:
  orders:
    uses: solve
    games: equal-sensors
    methods: {minimax: minimax, paper: default, nash: nash}
    sweep:
      order: {set: method.order, values: [4, 6, 8, 10, 12]}
    quick: {sweep: {order: {set: method.order, values: [4]}}}
  guarantee:
    uses: plot
    from: orders
    title: The pursuer's guarantee against its memory
    caption: The cost when the evader best-responds. The paper's strategy has a memory of 4.
    x: order
    y: upper
    x_label: memory of the minimax strategy
    y_label: the pursuer's guarantee

  rounds:
    uses: solve
    games: equal-sensors
    methods: {best-response: best-response, paper: default, nash: nash}
    unfinished: true
    certify: false
    sweep:
      rounds: {set: method.max_iterations, values: [2, 3, 4, 5, 6, 8], methods: best-response}
  cost-by-budget:
    uses: plot
    from: rounds
    title: The cost of best response when it is cut short
    x: rounds
    y: cost
    x_label: rounds allowed
  budgets:
    uses: table
    from: rounds
    title: Cost and memory by budget
    columns: [method, rounds, cost, memory]
    formats: {cost: .6e}
    reasons: false
