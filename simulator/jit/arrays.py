"""Arrays and lists that Python and the kernel read alike."""

from typing import Annotated, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]
Records = NDArray[Any]

Count = Annotated[int, np.uint32]  # In a histogram.
Item = TypeVar("Item")


def floats_named(names: str) -> np.dtype[Any]:
    return np.dtype([(name, "f8") for name in names.split()])


def as_list(array: NDArray[Any]) -> Any:
    """The array's own memory, which Python indexes as quickly as a list."""
    return array.reshape(-1).view(np.float64 if array.dtype.names else array.dtype).data


def add_new(items: list[Item], example: Item, count: int) -> None:
    """The kernel's only way to make objects. Their attributes must be set before they are read."""
    items += [type(example)() for _ in range(count)]


def clear(numbers: Any, count: int) -> None:
    """Set the first so many to 0. They must come from ``as_list``."""
    np.asarray(numbers)[:count] = 0
