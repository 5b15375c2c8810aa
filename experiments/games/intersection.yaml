# Three cars meet at a crossing, each with a cost of its own: to keep its lane and its speed, and to
# keep clear of the others. Each reads its own position and speed, and the others' ranges and
# bearings.
name: intersection
horizon: 99
parameters:
  dt: 0.1
  ql: 1           # the weight on leaving the lane
  qv: 1           # on leaving the cruising speed
  qp: 4           # on coming near another car
  s: 1            # the distance that counts as near
  cruise: 1.5
states: [x1, y1, th1, v1, x2, y2, th2, v2, x3, y3, th3, v3]
dynamics:
  x1: x1 + dt*v1*cos(th1)
  y1: y1 + dt*v1*sin(th1)
  th1: th1 + dt*w1
  v1: v1 + dt*a1
  x2: x2 + dt*v2*cos(th2)
  y2: y2 + dt*v2*sin(th2)
  th2: th2 + dt*w2
  v2: v2 + dt*a2
  x3: x3 + dt*v3*cos(th3)
  y3: y3 + dt*v3*sin(th3)
  th3: th3 + dt*w3
  v3: v3 + dt*a3
x0: [-6, -1, 0, 1.5, 0, -7.5, 1.5708, 1.5, 8.5, 1, 3.1416, 1.5]
X0: kron(eye(3), diag([2.5e-3 2.5e-3 4e-4 4e-4]))
W: kron(eye(3), diag([1e-5 1e-5 2.5e-5 2.5e-5]))
players:
  - name: east
    inputs: [w1, a1]
    sensor:
      - x1
      - y1
      - v1
      - sqrt((x1 - x2)^2 + (y1 - y2)^2)
      - angle: atan2(y2 - y1, x2 - x1) - th1
      - sqrt((x1 - x3)^2 + (y1 - y3)^2)
      - angle: atan2(y3 - y1, x3 - x1) - th1
    V: {diag: [0.01, 0.01, 2.5e-3, 0.01, 2.5e-3, 0.01, 2.5e-3]}
    cost:
      stage: >-
        dt*(ql*(y1 + 1)^2 + qv*(v1 - cruise)^2 + w1^2 + a1^2
        + qp*exp(-((x1 - x2)^2 + (y1 - y2)^2)/(2*s^2))
        + qp*exp(-((x1 - x3)^2 + (y1 - y3)^2)/(2*s^2)))
      final: >-
        dt*(ql*(y1 + 1)^2 + qv*(v1 - cruise)^2
        + qp*exp(-((x1 - x2)^2 + (y1 - y2)^2)/(2*s^2))
        + qp*exp(-((x1 - x3)^2 + (y1 - y3)^2)/(2*s^2)))
  - name: north
    inputs: [w2, a2]
    sensor:
      - x2
      - y2
      - v2
      - sqrt((x2 - x1)^2 + (y2 - y1)^2)
      - angle: atan2(y1 - y2, x1 - x2) - th2
      - sqrt((x2 - x3)^2 + (y2 - y3)^2)
      - angle: atan2(y3 - y2, x3 - x2) - th2
    V: {diag: [0.01, 0.01, 2.5e-3, 0.01, 2.5e-3, 0.01, 2.5e-3]}
    cost:
      stage: >-
        dt*(ql*x2^2 + qv*(v2 - cruise)^2 + w2^2 + a2^2
        + qp*exp(-((x2 - x1)^2 + (y2 - y1)^2)/(2*s^2))
        + qp*exp(-((x2 - x3)^2 + (y2 - y3)^2)/(2*s^2)))
      final: >-
        dt*(ql*x2^2 + qv*(v2 - cruise)^2
        + qp*exp(-((x2 - x1)^2 + (y2 - y1)^2)/(2*s^2))
        + qp*exp(-((x2 - x3)^2 + (y2 - y3)^2)/(2*s^2)))
  - name: west
    inputs: [w3, a3]
    sensor:
      - x3
      - y3
      - v3
      - sqrt((x3 - x1)^2 + (y3 - y1)^2)
      - angle: atan2(y1 - y3, x1 - x3) - th3
      - sqrt((x3 - x2)^2 + (y3 - y2)^2)
      - angle: atan2(y2 - y3, x2 - x3) - th3
    V: {diag: [0.01, 0.01, 2.5e-3, 0.01, 2.5e-3, 0.01, 2.5e-3]}
    cost:
      stage: >-
        dt*(ql*(y3 - 1)^2 + qv*(v3 - cruise)^2 + w3^2 + a3^2
        + qp*exp(-((x3 - x1)^2 + (y3 - y1)^2)/(2*s^2))
        + qp*exp(-((x3 - x2)^2 + (y3 - y2)^2)/(2*s^2)))
      final: >-
        dt*(ql*(y3 - 1)^2 + qv*(v3 - cruise)^2
        + qp*exp(-((x3 - x1)^2 + (y3 - y1)^2)/(2*s^2))
        + qp*exp(-((x3 - x2)^2 + (y3 - y2)^2)/(2*s^2)))
