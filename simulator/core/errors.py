"""The error for everything that the user can put right."""


class InputError(ValueError):
    """A value or a file that cannot be simulated. The message names the cause."""


def brief(value: object) -> str:
    """A value as a message quotes it: short, however large or deeply nested it is."""
    try:
        text = str(value).lower() if isinstance(value, bool) else repr(value)
    except ValueError:
        return "a number of thousands of digits"
    except RecursionError:
        return "a very deeply nested value"
    return text if len(text) <= 60 else text[:57] + "..."


def require_whole(name: str, value: object, low: int, high: int | None = None) -> None:
    """Refuse anything but a whole number from ``low`` to ``high``."""
    if hasattr(value, "__index__") and not isinstance(value, bool):
        number = value.__index__()
        if low <= number and (high is None or number <= high):
            return
    span = f"of {low:,} or more" if high is None else f"from {low:,} to {high:,}"
    raise InputError(f"{name} must be a whole number {span}, not {brief(value)}")
