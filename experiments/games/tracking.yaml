# Tracking, drift and a discount. A cart is to hold the position 2 on a slope, while a gust, which
# sees the state exactly, pushes it away. The state is position and velocity.
format: 1
name: tracking
discount: 0.98
A: [[1, 0.1], [0, 0.95]]
c: [0, -0.02]
W: {diag: [0, 1e-3]}
X0: 0.1
players:
  - {name: cart, B: "[0; 0.1]", C: "[1 0]", V: 0.01}
  - {name: gust, B: "[0; 0.1]"}
cost:
  Q: {diag: [1, 0.1]}
  x_ref: [2, 0]
  R: {cart: 0.5, gust: -10}
