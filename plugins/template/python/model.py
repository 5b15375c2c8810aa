"""A model gives the equations of a nonlinear game. Each is a function of the step, the state and
all the inputs, or a formula as in a game file. help(lqgame.Function) tells how to give derivatives,
which are otherwise finite differences."""

from math import cos, sin
from typing import Any

import lqgame


@lqgame.register
class MyModel(lqgame.NonlinearModel):
    """A pilot swings a pendulum up against the wind, and reads only how far it is to the side."""

    name = "my-plugin"
    friction = lqgame.option(0.1, "The damping of the pendulum.", min=0, max=10)

    def dynamics(self, t: int, x: Any, u: Any) -> list[float]:
        (angle, rate), (torque, gust), dt = x, u, 0.1
        rate += dt * (sin(angle) - self.friction * rate + torque + gust * cos(angle))
        return [angle + dt * rate, rate]

    def describe(self) -> dict[str, Any]:
        return dict(
            states=["angle", "rate"],
            dynamics=self.dynamics,
            players=[dict(name="pilot", inputs=["torque"], sensor=["sin(angle)"], V=1e-4),
                     dict(name="wind", inputs=["gust"])],
            cost=dict(stage="0.1 * (angle^2 + torque^2 - 50 * gust^2)",
                      final="5 * (angle^2 + rate^2)"),
            horizon=60, x0=[3, 0], X0=1e-4, W=1e-6)  # A game file may replace these.
