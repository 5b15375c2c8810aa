# A zero-sum game with every key and every form of matrix.
format: 1
name: every-term
horizon: 2
discount: 0.9
A: {steps: [[[1, 0.1], [0, 1]], "[1 0.2; 0 1]"]}
W: {diag: [0.01, 0.02]}
c: [0.1, -0.2]
x0: [-10, 0]
X0: 3
players:
  - name: pursuer
    B: {file: B.csv}
    C: [1, 0]
    V: 0.5
    D: {evader: 0.25}
  - name: evader
    B: [0; -0.1]
    C: [1 0; 0 2]
    V: [[2, 0.5], [0.5, 4]]
cost:
  Q: [2 1; 1 3]
  R: {pursuer: {diag: [1, 2]}, evader: -80}
  N: {evader: [0.01, 0.02]}
  q: [0.3, 0.4]
  r: {pursuer: [0.5, 0.6]}
  x_ref: {steps: [[1, 0], [2, 0]]}
  u_ref: [0.7, 0.8, 0.9]
  Q_final: 5
  q_final: [1.1, 1.2]
  x_ref_final: [3, 0]
multiplicative_noise:
  - {variance: 0.01, A: [0 0; 1 0], B: {evader: [0, 1]}, C: {evader: [0 0; 0 1]}}
