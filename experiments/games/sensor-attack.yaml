# An input that reaches the other player's sensor. The attacker cannot touch the plant: it only adds
# a bias to the operator's reading of the position.
format: 1
name: sensor-attack
A: [[1, 0.1], [0, 0.95]]
W: {diag: [0, 1e-3]}
x0: [1, 0]
X0: 0.1
players:
  - {name: operator, B: "[0; 0.1]", C: "[1 0]", V: 0.01, D: {attacker: 1}}
  - {name: attacker, B: "[0; 0]", C: "[1 0]", V: 0.04}
cost:
  Q: {diag: [1, 0.1]}
  R: {operator: 0.5, attacker: -10}
