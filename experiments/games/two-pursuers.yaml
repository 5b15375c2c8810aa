# Three players with costs of their own: two pursuers chase one evader in the plane. The state is
# each pursuer's position and velocity, less the evader's. A pursuer sees its own distance to the
# evader well and the other's poorly.
format: 1
name: two-pursuers
A: |
  [1 0 0.1 0   0 0 0   0
   0 1 0   0.1 0 0 0   0
   0 0 1   0   0 0 0   0
   0 0 0   1   0 0 0   0
   0 0 0   0   1 0 0.1 0
   0 0 0   0   0 1 0   0.1
   0 0 0   0   0 0 1   0
   0 0 0   0   0 0 0   1]
# The evader's own disturbance enters both relative velocities.
W: |
  [0 0 0    0    0 0 0    0
   0 0 0    0    0 0 0    0
   0 0 2e-4 0    0 0 1e-4 0
   0 0 0    2e-4 0 0 0    1e-4
   0 0 0    0    0 0 0    0
   0 0 0    0    0 0 0    0
   0 0 1e-4 0    0 0 2e-4 0
   0 0 0    1e-4 0 0 0    2e-4]
x0: [-10, 4, 0, 0, -4, -9, 0, 0]
X0: 1
players:
  - name: north
    B: "[0 0; 0 0; 0.1 0; 0 0.1; 0 0; 0 0; 0 0; 0 0]"
    C: &positions "[1 0 0 0 0 0 0 0; 0 1 0 0 0 0 0 0; 0 0 0 0 1 0 0 0; 0 0 0 0 0 1 0 0]"
    V: {diag: [1, 1, 10, 10]}
    cost:
      Q: {diag: [1e-3, 1e-3, 1e-3, 1e-3, 0, 0, 0, 0]}
      R: {north: 1}
  - name: south
    B: "[0 0; 0 0; 0 0; 0 0; 0 0; 0 0; 0.1 0; 0 0.1]"
    C: *positions
    V: {diag: [10, 10, 1, 1]}
    cost:
      Q: {diag: [0, 0, 0, 0, 1e-3, 1e-3, 1e-3, 1e-3]}
      R: {south: 1}
  - name: evader
    B: "[0 0; 0 0; -0.1 0; 0 -0.1; 0 0; 0 0; -0.1 0; 0 -0.1]"
    C: *positions
    V: 1
    cost:
      Q: -1e-3
      R: {evader: 16}
