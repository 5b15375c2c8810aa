import os
import subprocess
import sys
from pathlib import Path

import pytest

import lqgame
from lqgame import _registry

ROOT = Path(__file__).resolve().parents[2]
SITE = Path(lqgame.__file__).parents[1]
# The package under test is in a build tree, or else pip has installed it.
BUILD = SITE.parent if (SITE.parent / "CMakeCache.txt").exists() else ROOT / "build"
GAMES = ROOT / "experiments/games"
COMMAND = [sys.executable, "-m", "lqgame"]

os.environ["PYTHONPATH"] = str(SITE)


def run(*words, status=0):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def duel(**changes):
    """The keys of a scalar game."""
    return dict(A=0.9, W=1, cost=dict(Q=1, R=dict(me=1, foe=-20)),
                players=[dict(name="me", B=1, C=1, V=1), dict(name="foe", B=1, C=1, V=4)]) | changes


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """Each test has a folder and a registry of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_registry, "_registry", _registry._registry)
    monkeypatch.setattr(_registry, "_classes", {})
    monkeypatch.setattr(sys, "path", list(sys.path))


@pytest.fixture(scope="session")
def game():
    return lqgame.read_game("equal-sensors")


@pytest.fixture
def result(game):
    return lqgame.solve(game)
