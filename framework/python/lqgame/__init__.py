"""Linear-quadratic-Gaussian dynamic games in which each player has its own noisy sensor.

    game = lqgame.read_game("equal-sensors")
    result = lqgame.solve(game)
    result.cost, result.certificate.gap, result.strategies[0].F

Start from Game, solve and certify. To write a plugin, subclass Solver or another Plugin.
"""

from . import _core
from ._analysis import (Diagnosis, Evaluation, Finding, Response, SampledCost, Trajectory,
                        best_response, certify, diagnose, evaluate, hankel_singular_values,
                        idle_strategies, monte_carlo, simulate)
from ._equations import RiccatiSolution, solve_lyapunov, solve_riccati
from ._errors import InputError, SolveError
from ._experiment import ExperimentOutcome, run_experiment
from ._functions import Function
from ._game import Game, random_game, read_game
from ._improvement import Gradient, cost_gradient, mix_strategies, truncate_memory
from ._iterations import FixedPoint, Method, Problem, Progress, Solution, Solver, SolverPart
from ._model import Cost, Model, MultiplicativeNoise, Player
from ._nonlinear import NonlinearModel, linearize
from ._plugin import Plugin, option
from ._registry import Check, OptionInfo, PluginInfo, check_plugin, load_plugins, plugins, register
from ._result import (Certificate, Details, History, Iteration, Nominal, OuterBounds, Result,
                      read_result, solve)
from ._stages import Cell, CellOutput, CellStage, Figure, ShownColumn, TableOutput, TableStage
from ._steps import (Controller, ControllerOutput, ControllerStep, CostToGo, ErrorDynamics,
                     Estimator, EstimatorOutput, EstimatorStep, Filter, Gains, JointDynamics)
from ._strategy import Plan, Strategy
from ._table import Table

__version__: str = _core.version

__all__ = [
    "Cell", "CellOutput", "CellStage", "Certificate", "Check", "Controller", "ControllerOutput",
    "ControllerStep", "Cost", "CostToGo", "Details", "Diagnosis", "ErrorDynamics", "Estimator",
    "EstimatorOutput", "EstimatorStep", "Evaluation", "ExperimentOutcome", "Figure", "Filter",
    "Finding", "FixedPoint", "Function", "Gains", "Game", "Gradient", "History", "InputError",
    "Iteration", "JointDynamics", "Method", "Model", "MultiplicativeNoise", "Nominal",
    "NonlinearModel", "OptionInfo", "OuterBounds", "Plan", "Player", "Plugin", "PluginInfo",
    "Problem", "Progress", "Response", "Result", "RiccatiSolution", "SampledCost", "ShownColumn",
    "Solution", "SolveError", "Solver", "SolverPart", "Strategy", "Table", "TableOutput",
    "TableStage", "Trajectory", "best_response", "certify", "check_plugin", "cost_gradient",
    "diagnose", "evaluate", "hankel_singular_values", "idle_strategies", "linearize",
    "load_plugins", "mix_strategies", "monte_carlo", "option", "plugins", "random_game",
    "read_game", "read_result", "register", "run_experiment", "simulate", "solve", "solve_lyapunov",
    "solve_riccati", "truncate_memory",
]

# Tracebacks and pickles then name them as users do.
for _name in __all__:
    globals()[_name].__module__ = __name__
