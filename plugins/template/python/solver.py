"""A solver finds x = T(x). The problem keeps the history and decides when to stop."""

import lqgame


@lqgame.register
class MySolver(lqgame.Solver):
    """Moves part of the way from x to T(x)."""

    name = "my-plugin"
    step = lqgame.option(0.9, "The share of the way to move.", min=0.01, max=1)

    def solve(self, problem: lqgame.Problem) -> None:
        x = problem.start
        while (image := problem.apply(x)) is not None and problem.proceed(x, image):
            x += self.step * (image - x)
