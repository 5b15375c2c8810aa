# A car in continuous time drives round an obstacle that lies right ahead, against a side wind. tanh
# limits its steering, and softplus makes the obstacle a soft wall.
name: obstacle
horizon: 50
time: continuous
sample_time: 0.1
parameters: {max_turn: 1, radius: 1, wall: 20, wind_penalty: 30}
states: [x, y, heading, speed]
dynamics:
  x: speed*cos(heading)
  y: speed*sin(heading) + gust
  heading: max_turn*tanh(steer/max_turn)
  speed: throttle
x0: [0, 0, 0, 1.5]
X0: 1e-3
W: 1e-4
players:
  - name: driver
    inputs: [steer, throttle]
    sensor:       # the range and bearing of a beacon, and the speed
      - hypot(9 - x, 3 - y)
      - angle: atan2(3 - y, 9 - x) - heading
      - speed
    V: 1e-3
  - name: wind
    inputs: [gust]
cost:
  stage: >-
    steer^2 + throttle^2 - wind_penalty*gust^2
    + wall*softplus(4*(radius^2 - (x - 4)^2 - y^2))/4
  final: 5*((x - 8)^2 + y^2)
