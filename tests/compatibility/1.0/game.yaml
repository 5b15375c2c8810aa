# Pursuit and evasion with equally good sensors: the paper's main game.
# From section 4 of Guan, Shames and Summers. The state is the pursuer's position and velocity in
# the plane, less the evader's. docs/mathematics.md explains W.
format: 1
name: equal-sensors
horizon: infinite
A: [[1, 0, 0.1, 0], [0, 1, 0, 0.1], [0, 0, 1, 0], [0, 0, 0, 1]]
W: {diag: [0, 0, 2e-4, 2e-4]}
x0: [-10, 0, 0, 0]
X0: 1
players:
  - name: pursuer
    B: [[0, 0], [0, 0], [0.1, 0], [0, 0.1]]
    C: [[1, 0, 0, 0], [0, 1, 0, 0]]
    V: 1
  - name: evader
    B: [[0, 0], [0, 0], [-0.1, 0], [0, -0.1]]
    C: [[1, 0, 0, 0], [0, 1, 0, 0]]
    V: 1
cost:
  Q: 1e-3
  R: {pursuer: 1, evader: -8}
