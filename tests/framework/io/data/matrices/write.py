"""Writes the binary files of this folder with NumPy, SciPy and h5py.

The tests read the committed files, so that they check the readers against other people's writers.
"""
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import scipy.io
import scipy.sparse

FOLDER = Path(__file__).parent
B = np.array([[1, -2, 0], [0.5, 0, 6]])
STEPS = np.stack([B, 2 * B, 3 * B, 4 * B])


def write_npy() -> None:
    arrays = {
        "c-order": B,
        "fortran-order": np.asfortranarray(B),
        "big-endian": B.astype(">f8"),
        "single": B.astype("f4"),
        "half": B.astype("f2"),
        "real-complex": B.astype("c16"),
        "doubled-integers": (2 * B).astype("i2"),
        "steps": STEPS,
        "steps-fortran-order": np.asfortranarray(STEPS),
        "complex": B + 1j,
        "words": np.array([["a", "b"], ["c", "d"]]),
    }
    for name, array in arrays.items():
        np.save(FOLDER / f"{name}.npy", array)


def write_mat5() -> None:
    variables = {
        "B": B,
        "sparse": scipy.sparse.csc_matrix(B),
        "single": B.astype("f4"),
        "doubled": (2 * B).astype("i4"),
        "steps": np.moveaxis(STEPS, 0, -1),
        "plant": {"B": B},
        "complex": B + 1j,
        "note": "words",
    }
    scipy.io.savemat(FOLDER / "v5.mat", variables)
    scipy.io.savemat(FOLDER / "compressed.mat", variables, do_compression=True)
    scipy.io.savemat(FOLDER / "v4.mat", {"B": B}, format="4")


def label(item: Any, matlab_class: str) -> Any:
    """As MATLAB does it: the type says that the name ends in a null, but has no room for one."""
    kind = h5py.h5t.C_S1.copy()
    kind.set_size(len(matlab_class))
    attribute = h5py.h5a.create(item.id, b"MATLAB_class", kind, h5py.h5s.create(h5py.h5s.SCALAR))
    attribute.write(np.array(np.bytes_(matlab_class)), mtype=kind)
    return item


def write_mat73() -> None:
    """HDF5 behind MATLAB's header, with the axes of each array reversed."""
    path = FOLDER / "v7.3.mat"
    with h5py.File(path, "w", userblock_size=512) as file:
        def add(name: str, array: Any, matlab_class: str = "double") -> None:
            label(file.create_dataset(name, data=array.T), matlab_class)

        add("B", B)
        add("single", B.astype("f4"), "single")
        add("doubled", (2 * B).astype("i4"), "int32")
        add("steps", np.moveaxis(STEPS, 0, -1))
        label(file.create_group("plant"), "struct")
        add("plant/B", B)
        columns = scipy.sparse.csc_matrix(B)
        sparse = label(file.create_group("sparse"), "double")
        sparse.attrs["MATLAB_sparse"] = np.uint64(B.shape[0])
        sparse["data"] = columns.data
        sparse["ir"] = columns.indices.astype("u8")
        sparse["jc"] = columns.indptr.astype("u8")
    add_header(path)


def write_python_mat73() -> None:
    """The same format with h5py's own kind of string, as Python's writers leave it."""
    path = FOLDER / "python-v7.3.mat"
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_dataset("B", data=B.T).attrs["MATLAB_class"] = np.bytes_("double")
    add_header(path)


def add_header(path: Path) -> None:
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\x00\x02IM")


if __name__ == "__main__":
    write_npy()
    write_mat5()
    write_mat73()
    write_python_mat73()
