# Load-frequency control of two areas on one tie line, in continuous time, under a sensor attack.
# The operator reads both frequencies and the tie line's flow, and sets both governors. The attacker
# has a meter of its own in the first area, and adds a bias to that area's frequency sensor, which
# misleads both the operator and the governor's droop.
# The model is the usual one of governor, turbine and rotating mass. Its numbers are illustrative:
# times are in seconds, frequencies in hertz, and powers in parts of an area's rating.
format: 1
name: two-area-power
parameters:
  Tg: 0.08          # The lags of the governor, the turbine, the grid and the load.
  Tt: 0.3
  Tp: 20
  Tl: 30
  Kp: 120           # The grid's gain, from power to frequency.
  droop: 2.4
  T12: 0.545        # The tie line's flow changes at this rate for each hertz between the areas.
  swing: 0.01       # The standard deviation of each load.
  stealth: 4        # What the attacker pays for its bias.
  # One area: frequency, turbine power, valve and load.
  area: |
    [-1/Tp           Kp/Tp   0      -Kp/Tp
      0             -1/Tt    1/Tt    0
     -1/(droop*Tg)   0      -1/Tg    0
      0              0       0      -1/Tl]
  f: [1 0 0 0]
  valve: "[0; 0; 1/Tg; 0]"
  sensor: blkdiag(f, f, 1)
time: continuous
sample_time: 0.1
# The state is the first area, the second, and the flow from the first to the second.
A: |
  [blkdiag(area, area)  Kp/Tp*[-f f]'
   T12*[f -f]           0]
W: blkdiag(kron(eye(2), diag([0 0 0 2*swing^2/Tl])), 0)
players:
  - name: operator
    B: "[blkdiag(valve, valve); 0 0]"
    C: sensor
    V: {diag: [1e-5, 1e-5, 1e-7]}
    D: {attacker: "[1; 0; 0]"}
  - name: attacker
    B: "[-valve/droop; zeros(5, 1)]"
    C: sensor(1, :)
    V: 1e-5
cost:
  Q: sensor' * diag([1 1 10]) * sensor
  R: {operator: 1, attacker: -stealth}
