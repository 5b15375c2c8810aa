format: 1
title: Nonlinear games from other starts, with other weights
description: >
  Each shipped nonlinear game is changed 40 times, and solved from zero inputs with the defaults.
  Positions move by up to 1, headings and speeds by up to 0.3, and every weight by a factor of up to
  2 either way. Variant k draws these from the fractional parts of k times the roots of primes,
  which fill the range evenly.

stages:
  solve:
    games:
      - file: unicycle-pursuit
        set:
          parameters:
            k: 1
            draw: &draw 2*mod(k*sqrt([2 3 5 7 11 13 17 19 23 29 31 37 41 43 47]), 1) - 1
            dt: 0.1
            q: 0.1*2^draw(9)
            qf: 0.3*2^draw(10)
            rp: 2^draw(11)
            re: 6*2^draw(12)
            drag: 2^draw(13)
            cruise1: 1.5
            cruise2: 1
          x0: "[0 0 0 1.5 5 6 2 1] + kron([1 1], [1 1 0.3 0.3]) .* draw(1:8)"
      - file: intersection
        set:
          parameters:
            k: 1
            draw: *draw
            dt: 0.1
            ql: 2^draw(13)
            qv: 2^draw(14)
            qp: 4*2^draw(15)
            s: 1
            cruise: 1.5
          x0: "[-6 -1 0 1.5 0 -7.5 pi/2 1.5 8.5 1 pi 1.5] + kron([1 1 1], [1 1 0.3 0.3]) .* draw(1:12)"
      - file: obstacle
        set:
          parameters:
            k: 1
            draw: *draw
            max_turn: 1
            radius: 1
            wall: 20*2^draw(5)
            wind_penalty: 30*2^draw(6)
          x0: "[0 0 0 1.5] + [1 1 0.3 0.3] .* draw(1:4)"
      - file: bearing-only-pursuit
        set:
          parameters:
            {k: 1, draw: *draw, dt: 0.2, rp: 0.1*2^draw(3), re: 100*2^draw(4), qf: 10*2^draw(5)}
          x0: "[-6 0] + draw(1:2)"
      - file: light-dark
        set:
          parameters: {k: 1, draw: *draw, dt: 0.2, r: 0.1*2^draw(3), qf: 20*2^draw(4)}
          x0: "[0 2] + draw(1:2)"
    methods: default
    certify: false
    sweep:
      variant: {set: parameters.k, linear: [1, 40], points: 40}
  by-game:
    uses: summarise
    title: By game
    from: solve
    by: game
    columns: &statistics
      games: count()
      converged: success()
      median_iterations: median(iterations)
      most_iterations: max(iterations)
  all:
    uses: summarise
    title: In all
    from: solve
    by: method
    columns: *statistics
