"""Arrays of records, which Python and Numba read alike."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]
Records = NDArray[Any]
Record = Any

NONE = -1  # In place of an index.


def record(floats: str = "", wholes: str = "", small: str = "", flags: str = "") -> np.dtype[Any]:
    kinds = (floats, "f8"), (wholes, "i8"), (small, "i4"), (flags, "?")
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


def table(kind: np.dtype[Any], rows: Sequence[Mapping[str, object]]) -> Records:
    """A field that a row leaves out is 0."""
    return np.array([tuple(row.get(name, 0) for name in kind.names or ()) for row in rows], kind)
