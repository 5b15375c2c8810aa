"""The files through which matrices pass between the programs of the benchmark."""
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from baselines import Array, Game


@dataclass(frozen=True)
class Folder:
    path: Path

    def write(self, **matrices: Array) -> None:
        for name, matrix in matrices.items():
            np.append(matrix.shape, matrix.ravel(order="F")).tofile(self.path / name)

    def read(self, name: str) -> Array:
        data = np.fromfile(self.path / name)
        return np.ascontiguousarray(data[2:].reshape(int(data[0]), int(data[1]), order="F"))

    def last_game(self) -> Game:
        A, W, Q, x0, X0 = map(self.read, ["A", "W", "Q", "x0", "X0"])
        B, C, V, R = ([self.read(f"{name}1"), self.read(f"{name}2")] for name in "BCVR")
        return Game(A, W, Q, x0, X0, B, C, V, R)

    def write_game(self, game: Game) -> Path:
        def saved(name: str, matrix: Array) -> dict[str, str]:
            np.save(self.path / f"{name}.npy", matrix)
            return {"file": f"{name}.npy"}
        players = [{"name": f"p{i}", "B": saved(f"B{i}", game.B[i]),
                    "C": saved(f"C{i}", game.C[i]), "V": saved(f"V{i}", game.V[i])} for i in (0, 1)]
        penalties = {f"p{i}": saved(f"R{i}", game.R[i]) for i in (0, 1)}
        file = self.path / "game.json"
        file.write_text(json.dumps({"A": saved("A", game.A), "W": saved("W", game.W),
                                    "players": players,
                                    "cost": {"Q": saved("Q", game.Q), "R": penalties}}))
        return file
