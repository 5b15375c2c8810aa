"""All that lqgame._core looks up by name."""
# flake8: noqa: F401, F403

from numpy import empty

from . import *
from ._arrays import real_array
from ._errors import describe
from ._game import wrap_game
from ._iterations import run_method
from ._nonlinear import model_game
from ._stages import run_cell, run_table
from ._steps import run_step
