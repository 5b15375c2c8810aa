format: 1
title: What higher belief orders are worth
description: >
  In best-response dynamics each answer models the opponent's whole memory, so its belief order,
  its memory over the number of states, is one more than that of the strategy that it answers.

stages:
  solve:
    games: equal-sensors
    methods: best-response
    certify: false
    quick: {methods: best-response:tolerance=1e-3}
  history:
    from: solve
  orders:
    uses: compute
    from: history
    columns:
      order.pursuer: details.memory.pursuer / 4
      order.evader: details.memory.evader / 4
  cost-by-order:
    uses: plot
    from: orders
    title: Cost against belief order
    caption: The cost on equal-sensors after each best response.
    x: [order.pursuer, order.evader]
    y: {details.cost.pursuer: after the pursuer's response, details.cost.evader: after the evader's}
    x_label: belief order of the response
    y_label: cost
  rounds:
    uses: table
    title: The rounds of best response
    from: orders
    columns:
      iteration: round
      order.pursuer: pursuer's order
      details.cost.pursuer: cost
      order.evader: evader's order
      details.cost.evader: cost
    formats: {details.cost.pursuer: .7e, details.cost.evader: .7e}

  hankel:
    from: solve
  hankel-singular-values:
    uses: plot
    from: hankel
    title: Hankel singular values
    caption: >
      The Hankel singular values of the converged strategies, in the closed loop. They fall so fast
      that a few belief orders carry nearly all of each strategy.
    x: order
    y: value
    by: player
    log: y
    x_label: belief order (index / number of states)
    y_label: Hankel singular value
