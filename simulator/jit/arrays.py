"""Arrays and lists that Python and compiled code read alike."""

from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from simulator.jit.layout import BitPattern
from simulator.jit.subset import OutsideSubset

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]
Records = NDArray[Any]  # An array whose items have named fields.

Count = Annotated[int, np.uint32]  # It takes four bytes in a list, which suits a large histogram.
Bits = Annotated[int, BitPattern]  # Up to 64 flags. Compiled code sees the top one as the sign.

Item = TypeVar("Item")


def floats_named(*names: str) -> np.dtype[Any]:
    """Return the type of a record that has one float for each name."""
    return np.dtype([(name, "f8") for name in names])


def as_list(array: NDArray[Any]) -> Any:
    """Return a flat view of an array's own memory, which can stand for a list of fixed length.

    Python indexes the view as quickly as a list. Records are seen as their floats, in order.
    """
    if array.ndim > 1 and not array.flags.c_contiguous:
        raise OutsideSubset("an array with gaps has no flat view, so writes to it would be lost")
    item_type = np.float64 if array.dtype.names else array.dtype
    return array.reshape(-1).view(item_type).data


def add_new(items: list[Item], example: Item, count: int) -> None:
    """Append ``count`` new objects of the example's class, which may have no lists.

    Python gives them their defaults and compiled code copies the example, so set each attribute
    before reading it.
    """
    items += [type(example)() for _ in range(count)]


def clear(numbers: Any, count: int) -> None:
    """Set the first ``count`` items of a view from ``as_list`` to 0."""
    np.asarray(numbers)[:count] = 0
