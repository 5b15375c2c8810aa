# A robot must reach the origin, but can read its y well only in the light, around x = 3. With
# belief_space=true it goes there first.
name: light-dark
horizon: 30
parameters: {dt: 0.2, r: 0.1, qf: 20}
states: [x, y]
dynamics: {x: x + dt*a, y: y + dt*b}
x0: [0, 2]
X0: {diag: [1e-4, 0.5]}
W: 1e-5
players:
  - name: robot
    inputs: [a, b]
    sensor: [x, y*exp(-(x - 3)^2/4)]
    V: {diag: [1e-4, 0.25]}
cost:
  stage: r*(a^2 + b^2)
  final: qf*(x^2 + y^2)
