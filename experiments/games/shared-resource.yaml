# Cost terms that couple inputs with the state and with each other. Two firms harvest one stock,
# which each surveys for itself. A harvest u sells at the price 1 + 0.2 x - 0.5 (u1 + u2), where x is
# the stock's excess over its natural level. Each firm minimises the negative of its revenue, and a
# penalty on a stock far from that level.
format: 1
name: shared-resource
discount: 0.95
A: 0.8
W: 0.05
X0: 0.1
players:
  - name: large
    B: -0.5
    C: 1
    V: 0.02
    cost: {Q: 0.1, N: {large: -0.1}, r: {large: -0.5}, R: [[0.5, 0.25], [0.25, 0]]}
  - name: small
    B: -0.5
    C: 1
    V: 0.2
    cost: {Q: 0.1, N: {small: -0.1}, r: {small: -0.5}, R: [[0, 0.25], [0.25, 0.5]]}
