"""Printing a time as Java's ``String.format("%.3f")`` does."""

# Below this, a time in thousandths is good to far better than the margin around a half.
_FAST_BELOW = 1e9
# A number that is within this many thousandths of a whole thousandth is not beside a half.
_CLEAR_OF_A_HALF = 0.499
_FRACTIONS = [f".{thousandths:03}" for thousandths in range(1000)]


def three_decimals(number: float) -> str:
    """Round the shortest decimal that identifies a non-negative double, half up.

    Python rounds the double's exact binary value instead. The two differ only beside a half, or
    where the number is so large that its shortest decimal has few digits after the point.
    """
    if 0.0 <= number < _FAST_BELOW:
        in_thousandths = number * 1000.0
        nearest = round(in_thousandths)
        if abs(in_thousandths - nearest) < _CLEAR_OF_A_HALF:
            return f"{nearest // 1000}{_FRACTIONS[nearest % 1000]}"
    return _round_shortest_decimal(number)


def _round_shortest_decimal(number: float) -> str:
    """Round the digits of ``repr(number)`` half up to three decimals, in exact integers."""
    digits, _, exponent = repr(abs(float(number))).partition("e")
    whole, _, fraction = digits.partition(".")
    shift = int(exponent or 0) - len(fraction) + 4  # The fourth decimal decides the rounding.
    scaled = int(whole + fraction)
    ten_thousandths = scaled * 10**shift if shift >= 0 else scaled // 10**-shift
    units, thousandths = divmod((ten_thousandths + 5) // 10, 1000)
    return f"{units}{_FRACTIONS[thousandths]}"
