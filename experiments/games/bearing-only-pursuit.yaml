# The state is the pursuer's position relative to the evader. The pursuer wants to end two units
# behind it, but reads only its bearing. On a straight approach that says nothing of the range, so
# it pays to swerve: solve this with belief_space=true.
name: bearing-only-pursuit
horizon: 30
parameters: {dt: 0.2, rp: 0.1, re: 100, qf: 10}
states: [x, y]
dynamics: {x: x + dt*(a - c), y: y + dt*(b - d)}
x0: [-6, 0]
X0: {diag: [0.5, 0.05]}
W: 1e-5
players:
  - {name: pursuer, inputs: [a, b], sensor: [{angle: "atan2(-y, -x)"}], V: 2.5e-3}
  - {name: evader, inputs: [c, d], sensor: [x, y], V: 0.01}
cost:
  stage: rp*(a^2 + b^2) - re*(c^2 + d^2)
  final: qf*((x + 2)^2 + (y + 0.1)^2)
