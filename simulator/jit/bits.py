"""Operations on the bits of a number. Compiled code does each in a single instruction."""

from struct import Struct

_FLOAT = Struct("d")
_INTEGER = Struct("q")


def lowest_bit(bits: int) -> int:
    """Return the position of the lowest bit that is set, counting from 0. There must be one."""
    return (bits & -bits).bit_length() - 1


def bits_of(value: float) -> int:
    """Return the 64 bits of a float as an integer.

    Floats that are not negative are in the same order as these integers.
    """
    bits: int = _INTEGER.unpack(_FLOAT.pack(value))[0]
    return bits


def float_of(bits: int) -> float:
    """Return the float that has these 64 bits, which undoes ``bits_of``."""
    value: float = _FLOAT.unpack(_INTEGER.pack(bits))[0]
    return value
