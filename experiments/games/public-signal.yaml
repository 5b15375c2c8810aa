# A chase on a line, in which each player has a private reading of the distance, and both hear the
# same beacon. A public signal is a reading that all have, with the same noise: its rows and columns
# of the stacked V are equal.
format: 1
name: public-signal
parameters:
  dt: 0.1
  public_noise: 0.5
  pursuer_noise: 1
  evader_noise: 0.2
  G: "[0; 1]"
  C: [1 0; 1 0]                     # The private reading, and the public one.
  public: "[0; 1; 0; 1]"            # Where the beacon's noise enters the four readings.
A: "[1 dt; 0 1]"
W: 2e-3 * dt * G * G'
x0: [-10, 0]
X0: 1
V: diag([pursuer_noise 0 evader_noise 0]) + public_noise * public * public'
players:
  - {name: pursuer, B: dt * G, C: C}
  - {name: evader, B: -dt * G, C: C}
cost:
  Q: 1e-3
  R: {pursuer: 1, evader: -8}
