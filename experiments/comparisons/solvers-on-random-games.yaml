format: 1
title: The default method on 100,000 random games
description: >
  Seeded games of one or two states and up to three players, with every feature of the linear model, each
  solved at the tolerances 1e-3 and 1e-9. Many have no solution. Times are those of the machine that
  made this report.

stages:
  solve:
    games: {random: {all_features: true, states: 2}, count: 100000}
    methods: {loose: "default:tolerance=1e-3", tight: "default:tolerance=1e-9"}
    certify: false
  by-status:
    uses: summarise
    from: solve
    by: [method, status]
    columns: {games: count(), median: median(seconds), slowest: max(seconds)}
  statuses:
    uses: table
    from: by-status
    title: How the solves ended
    columns: {method: tolerance, status: status, games: games, median: median seconds, slowest: most seconds}
    formats: {median: .2g, slowest: .2g}

  # The first player has a cost in every converged solve, under one of two names.
  pairs:
    uses: pivot
    from: solve
    rows: seed
    across: method
    values: [cost, cost.player1]
  agreement:
    uses: summarise
    from: pairs
    columns:
      zero_sum: count(cost.loose)
      zero_sum_confirmed: count(cost.loose - cost.tight)
      zero_sum_change: max(abs(cost.loose - cost.tight) / (1 + abs(cost.tight)))
      general_sum: count(cost.player1.loose)
      general_sum_confirmed: count(cost.player1.loose - cost.player1.tight)
      general_sum_change: max(abs(cost.player1.loose - cost.player1.tight) / (1 + abs(cost.player1.tight)))
  confirmed:
    uses: table
    from: agreement
    title: Whether the tight solve confirms the loose one
    caption: >
      The games that converged at 1e-3, those of them that also converged at 1e-9, and the largest
      change of the first player's cost J between the two, over 1 + |J|.
    columns:
      zero_sum: zero-sum
      zero_sum_confirmed: of those confirmed
      zero_sum_change: their largest change
      general_sum: general-sum
      general_sum_confirmed: confirmed
      general_sum_change: largest change
    formats: {zero_sum_change: .1e, general_sum_change: .1e}
