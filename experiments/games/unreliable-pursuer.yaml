# Multiplicative noise, on one axis of the pursuit game. Drag varies at random, the pursuer's thrust
# is off by 50% (one standard deviation), and its reading of the distance by 30%.
format: 1
name: unreliable-pursuer
A: [[1, 0.1], [0, 1]]
W: {diag: [0, 2e-4]}
x0: [-10, 0]
X0: 1
players:
  - {name: pursuer, B: "[0; 0.1]", C: "[1 0]", V: 1}
  - {name: evader, B: "[0; -0.1]", C: "[1 0]", V: 1}
cost:
  Q: 1e-3
  R: {pursuer: 1, evader: -12}
multiplicative_noise:
  - {variance: 1e-3, A: "[0 0; 0 1]"}
  - {variance: 0.25, B: {pursuer: "[0; 0.1]"}}
  - {variance: 0.09, C: {pursuer: "[1 0]"}}
