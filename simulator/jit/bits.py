"""Two operations on bits, for which the kernel has single instructions."""

from struct import Struct

_FLOAT, _WHOLE = Struct("d"), Struct("q")


def lowest_bit(bits: int) -> int:
    """The place of the lowest bit that is set."""
    return (bits & -bits).bit_length() - 1


def bits_of(time: float) -> int:
    """Times that are not negative are in the same order as their bits."""
    bits: int = _WHOLE.unpack(_FLOAT.pack(time))[0]
    return bits


def time_of(bits: int) -> float:
    time: float = _FLOAT.unpack(_WHOLE.pack(bits))[0]
    return time
