"""A controller takes one step back: from the next cost-to-go and the filters to the players' gains
and this step's cost-to-go. help(lqgame.ControllerStep) tells what it is given."""

import lqgame


@lqgame.register
class MyController(lqgame.Controller):
    """Plays a share of each step's equilibrium gains."""

    name = "my-plugin"
    effort = lqgame.option(1.0, "The share.", min=0, max=1)

    def step(self, step: lqgame.ControllerStep) -> lqgame.ControllerOutput:
        gains = step.equilibrium()
        gains.K *= self.effort
        return step.evaluate(gains)
