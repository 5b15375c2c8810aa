"""Turning what users have into arrays of doubles."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import blame

Array: TypeAlias = NDArray[np.float64]


def real_array(value: Any) -> Array | str:
    """An aligned array of doubles in C order, or else the reason why there is none."""
    if hasattr(value, "toarray"):  # A sparse matrix.
        value = value.toarray()
    if isinstance(value, np.ndarray) and hasattr(value, "mask") and np.any(value.mask):
        return "expected numbers, found masked entries"
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and not any(x is None or isinstance(x, str) for x in array.flat):
            array = array.astype(np.complex128)
    except (TypeError, ValueError, OverflowError):
        return f"expected a rectangular array of numbers, found {type(value).__name__}"
    if array.dtype.kind == "c":
        if array.imag.any():
            return "expected real numbers, found complex ones"
        array = array.real
    if array.dtype.kind not in "biuf":
        found = f"dtype {array.dtype}" if array.ndim > 0 else type(value).__name__
        return f"expected numbers, found {found}"
    if array.ndim > 3:
        return f"expected at most 3 dimensions, found {array.ndim}"
    array = array.astype(np.float64, order="C", copy=False)
    return array if array.flags.aligned else array.copy()


def as_array(value: Any, key: str) -> Array:
    """A copy of the numbers. Raises InputError if they are none."""
    array = real_array(value)
    if isinstance(array, str):
        raise blame(key, array)
    return array.copy()
