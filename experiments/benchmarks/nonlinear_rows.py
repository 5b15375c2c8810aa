"""Nonlinear games: the growth with the horizon, a general optimiser, and three cars."""
import json
from collections.abc import Callable, Iterator

import casadi

from bench import Bench
from lines import Line, duration, factor, require_agreement, speed_up
from timing import Failure, python_batch, race

# The kernels of ilqgames (Fridovich-Keil and others) on the same game, to a tolerance of 1e-4, on a
# machine like that of docs/performance.md. It is a figure for scale, and is not measured here.
ILQGAMES_SECONDS = 0.066

# A unicycle drives to a goal, past a soft obstacle.
STEPS, DT = 100, 0.05
TOLERANCE = 1e-8  # IPOPT's default.
START, GOAL, OBSTACLE = (0.0, 0.0, 0.0, 1.0), (6.0, 2.0), (3.0, 1.5)
ONE_PLAYER = {
    "horizon": STEPS,
    "states": ["x", "y", "h", "v"],
    "dynamics": {"x": f"x + {DT}*v*cos(h)", "y": f"y + {DT}*v*sin(h)",
                 "h": f"h + {DT}*w", "v": f"v + {DT}*a"},
    "x0": START,
    "players": [{"name": "driver", "inputs": ["w", "a"]}],
    "cost": {"stage": f"{DT}*(w^2 + a^2 + 5*exp(-(x - {OBSTACLE[0]})^2 - (y - {OBSTACLE[1]})^2))",
             "final": f"10*((x - {GOAL[0]})^2 + (y - {GOAL[1]})^2 + v^2)"}}


def ipopt() -> Callable[[], float]:
    """The same problem by multiple shooting, with exact Hessians, from the same path of zero
    inputs. Building it is not timed, just as reading the game is not."""
    states, inputs = casadi.SX.sym("x", 4, STEPS + 1), casadi.SX.sym("u", 2, STEPS)
    cost, defects = 0, [states[:, 0] - casadi.DM(START)]
    for t in range(STEPS):
        (x, y, h, v), (w, a) = casadi.vertsplit(states[:, t]), casadi.vertsplit(inputs[:, t])
        rates = casadi.vertcat(v * casadi.cos(h), v * casadi.sin(h), w, a)
        defects.append(states[:, t] + DT * rates - states[:, t + 1])
        cost += DT * (w**2 + a**2 + 5 * casadi.exp(-(x - OBSTACLE[0])**2 - (y - OBSTACLE[1])**2))
    x, y, _, v = casadi.vertsplit(states[:, STEPS])
    cost += 10 * ((x - GOAL[0])**2 + (y - GOAL[1])**2 + v**2)
    problem = {"x": casadi.veccat(states, inputs), "f": cost, "g": casadi.vertcat(*defects)}
    solver = casadi.nlpsol("solver", "ipopt", problem,
                           {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes"}})
    coasting = [entry for t in range(STEPS + 1) for entry in (DT * t * START[3], *START[1:])]
    guess = casadi.DM(coasting + [0.0] * (2 * STEPS))

    def solve() -> float:
        least = float(solver(x0=guess, lbg=0, ubg=0)["f"])
        if not solver.stats()["success"]:
            raise Failure("IPOPT failed")
        return least
    return solve


def one_player(bench: Bench) -> Iterator[Line]:
    file = bench.folder / "one-player.json"
    file.write_text(json.dumps(ONE_PLAYER))
    theirs = ipopt()
    task = "solve", file, f"iterated-linearization:tolerance={TOLERANCE}"
    require_agreement(bench.once(*task)["cost"], theirs())
    times = race(bench.batch(*task), python_batch(theirs))
    yield speed_up(f"nonlinear, one player, {STEPS} steps", times[0], "CasADi with IPOPT", times[1],
                   10)


def nonlinear_horizon(bench: Bench) -> Iterator[Line]:
    """The same four seconds of pursuit, in ever shorter steps."""
    short, long = (("solve", "unicycle-pursuit", "", f"horizon={steps}",
                    f"parameters.dt={4 / steps}") for steps in (400, 4000))
    times = race(bench.batch(*short), bench.batch(*long))
    growth = times[1] / times[0]
    yield Line("unicycle pursuit with sensors, 4,000 steps", duration(times[1]),
               f"400 steps {duration(times[0])}", f"{factor(growth)} as long", "at most 13×",
               growth <= 13)


def intersection(bench: Bench) -> Iterator[Line]:
    """Both to the tolerance of iterated-linearization, at which the costs have nine digits."""
    seen, sensed = race(bench.batch("solve", "intersection", "full-information:tolerance=1e-9"),
                        bench.batch("solve", "intersection", ""))
    yield speed_up("intersection, full information", seen, "ilqgames, for scale,", ILQGAMES_SECONDS,
                   3)
    yield Line("intersection, with sensors", duration(sensed), "", "")
