# The pursuer has 70% of the evader's thrust along y.
# From section 4 of Guan, Shames and Summers. The state is the pursuer's position and velocity in
# the plane, less the evader's. docs/mathematics.md explains W.
format: 1
name: slow-pursuer
parameters:
  dt: 0.1
  gust: 2e-3              # The variance that the relative velocity gains in a unit of time.
  thrust_y: 70            # The pursuer's, in percent of the evader's.
  pursuer_noise: 1
  evader_noise: 1
  penalty: 8
  I: eye(2)
  O: zeros(2)
horizon: infinite
A: "[I dt*I; O I]"
W: blkdiag(O, gust * dt * I)
x0: [-10, 0, 0, 0]
X0: 1
players:
  - name: pursuer
    B: "[O; diag([dt, dt * thrust_y / 100])]"
    C: "[I O]"
    V: pursuer_noise
  - name: evader
    B: "[O; -dt * I]"
    C: "[I O]"
    V: evader_noise
cost:
  Q: 1e-3
  R: {pursuer: 1, evader: -penalty}
