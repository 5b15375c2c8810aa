"""Writes the binary files of this folder with NumPy, SciPy and h5py.

The tests read the committed files, so that they check the readers against other people's writers.
"""
import struct
import zlib
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import scipy.io
import scipy.sparse

FOLDER = Path(__file__).parent
B = np.array([[1, -2, 0], [0.5, 0, 6]])
STEPS = np.stack([B, 2 * B, 3 * B, 4 * B])
# What MATLAB stores in an object's place.
OBJECT = [0xDD000000, 2, 1, 1, 1, 1]
# B in compressed columns, with its 6 as 2 + 4.
REPEATED: tuple[list[float], ...] = ([0, 1, 0, 1, 1], [0, 2, 3, 5], [1, 0.5, -2, 2, 4])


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
    by_rows = scipy.sparse.csr_matrix(B)
    scipy.io.savemat(FOLDER / "sparse-v4.mat", {"B": by_rows, "complex": 1j * by_rows}, format="4")
    for version in "4", "5":  # As Octave's save -append leaves a file.
        with open(FOLDER / f"appended-v{version}.mat", "wb") as file:
            for value in 2 * B, 3 * B, B:
                scipy.io.savemat(file, {"B": value}, format=version)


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


def element(kind: int, data: bytes) -> bytes:
    """A tagged element of version 5, in its short form where that fits."""
    if 0 < len(data) <= 4:
        return struct.pack("<HH4s", kind, len(data), data)
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def array5(name: bytes, matlab_class: int, shape: tuple[int, ...], body: bytes,
           capacity: int = 0) -> bytes:
    """An array of version 5. An object, whose class is 17, has no shape."""
    flags = element(6, struct.pack("<II", matlab_class, capacity))
    extents = element(5, np.array(shape, "<i4").tobytes()) if shape else b""
    return element(14, flags + extents + element(1, name) + body)


def write_awkward_mat5() -> None:
    """Objects, and a sparse matrix with two entries in one place, which SciPy does not write."""
    def matrix(name: bytes) -> bytes:
        return array5(name, 6, B.shape, element(9, B.tobytes("F")))

    def model(name: bytes) -> bytes:
        handle = array5(b"", 13, (6, 1), element(6, np.array(OBJECT, "<u4").tobytes()))
        return array5(name, 17, (), element(1, b"MCOS") + element(1, b"ss") + handle)

    fields = element(5, struct.pack("<i", 8)) + element(1, struct.pack("8s8s", b"sys", b"B"))
    rows, starts, values = REPEATED
    variables = [
        model(b"sys"),
        model(b"longer_name"),
        array5(b"plant", 2, (1, 1), fields + model(b"") + matrix(b"")),
        array5(b"repeated", 5, B.shape,
               element(5, np.array(rows, "<i4").tobytes())
               + element(5, np.array(starts, "<i4").tobytes())
               + element(9, np.array(values, "<f8").tobytes()), capacity=len(values)),
        matrix(b"z"),
    ]
    header = b"MATLAB 5.0 MAT-file".ljust(116) + bytes(8) + b"\x00\x01IM"
    (FOLDER / "awkward-v5.mat").write_bytes(header + b"".join(variables))
    packed = [struct.pack("<II", 15, len(data)) + data for data in map(zlib.compress, variables)]
    (FOLDER / "awkward-compressed.mat").write_bytes(header + b"".join(packed))


def write_awkward_mat73() -> None:
    """The same, with a function handle, whose name comes before the others."""
    path = FOLDER / "awkward-v7.3.mat"
    with h5py.File(path, "w", userblock_size=512) as file:
        label(file.create_group("plant"), "struct")
        label(file.create_group("handle"), "function_handle").attrs["MATLAB_object_decode"] = 1
        for name in ("sys", "longer_name", "plant/sys", "handle/workspace"):
            model = label(file.create_dataset(name, data=np.array([OBJECT], "u4")), "ss")
            model.attrs["MATLAB_object_decode"] = np.int32(3)
        for name in ("plant/B", "z"):
            label(file.create_dataset(name, data=B.T), "double")
        sparse = label(file.create_group("repeated"), "double")
        sparse.attrs["MATLAB_sparse"] = np.uint64(B.shape[0])
        for name, kind, entries in zip(("ir", "jc", "data"), ("u8", "u8", "f8"), REPEATED):
            sparse[name] = np.array(entries, kind)
        cycle = label(file.create_dataset("cycle", (1, 1), dtype=h5py.ref_dtype), "cell")
        cycle[0, 0] = cycle.ref
    add_header(path)


def add_header(path: Path) -> None:
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\x00\x02IM")


if __name__ == "__main__":
    write_npy()
    write_mat5()
    write_mat73()
    write_python_mat73()
    write_awkward_mat5()
    write_awkward_mat73()
