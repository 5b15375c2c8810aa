# A pursuer and an evader steer and accelerate. Each reads the other's range and bearing, and its
# own heading and speed.
name: unicycle-pursuit
horizon: 40
parameters:
  dt: 0.1
  q: 0.1          # the weight on the distance, on the way
  qf: 0.3         # and at the end
  rp: 1           # the pursuer's penalty
  re: 6           # the evader's
  drag: 1         # on a speed other than the cruising one
  cruise1: 1.5
  cruise2: 1
states: [x1, y1, th1, v1, x2, y2, th2, v2]
dynamics:
  x1: x1 + dt*v1*cos(th1)
  y1: y1 + dt*v1*sin(th1)
  th1: th1 + dt*w1
  v1: v1 + dt*a1
  x2: x2 + dt*v2*cos(th2)
  y2: y2 + dt*v2*sin(th2)
  th2: th2 + dt*w2
  v2: v2 + dt*a2
x0: [0, 0, 0, 1.5, 5, 6, 2, 1]
X0: {diag: [0.04, 0.04, 0.01, 0.01, 0.04, 0.04, 0.01, 0.01]}
W: {diag: [1e-4, 1e-4, 4e-4, 1e-3, 1e-4, 1e-4, 1e-4, 1e-4]}
players:
  - name: pursuer
    inputs: [w1, a1]
    sensor:
      - sqrt((x1 - x2)^2 + (y1 - y2)^2)
      - angle: atan2(y2 - y1, x2 - x1) - th1
      - th1
      - v1
    V: {diag: [0.01, 4e-4, 4e-4, 2.5e-3]}
  - name: evader
    inputs: [w2, a2]
    sensor:
      - sqrt((x1 - x2)^2 + (y1 - y2)^2)
      - angle: atan2(y1 - y2, x1 - x2) - th2
      - th2
      - v2
    V: {diag: [0.04, 2.5e-3, 4e-4, 2.5e-3]}
cost:
  stage: >-
    dt*(q*((x1 - x2)^2 + (y1 - y2)^2) + rp*(w1^2 + a1^2 + drag*(v1 - cruise1)^2)
    - re*(w2^2 + a2^2 + drag*(v2 - cruise2)^2))
  final: qf*((x1 - x2)^2 + (y1 - y2)^2)
