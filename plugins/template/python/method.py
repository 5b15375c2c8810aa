"""A method turns a game into one strategy for each player. lqgame then computes their cost and
certificate."""

import lqgame


@lqgame.register
class MyMethod(lqgame.Method):
    """Lets the players best-respond in turn, for a fixed number of rounds."""

    name = "my-plugin"
    rounds = lqgame.option(2, "The number of rounds.", min=1, max=20)

    def refusal(self, game: lqgame.Game) -> str | None:
        return None if game.zero_sum else "it takes only zero-sum games"

    def solve(self, game: lqgame.Game, progress: lqgame.Progress) -> lqgame.Solution:
        strategies = lqgame.idle_strategies(game)
        for _ in range(self.rounds):
            costs = []
            for player in range(len(game.players)):
                response = lqgame.best_response(game, strategies, player)
                if response.strategy is None:
                    raise lqgame.SolveError("not_converged", response.reason)
                strategies[player] = response.strategy
                costs.append(response.cost)
            if not progress.proceed(max(costs) - min(costs)):
                return lqgame.Solution(strategies, "not_converged")
        return lqgame.Solution(strategies, message="played every round")
