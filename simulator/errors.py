"""The error for everything that the user can put right."""

from simulator.messages.message import Message


class InputError(ValueError):
    """A value or a file that cannot be simulated. Its text names the cause.

    Waitline raises it with a ``Message``, which it keeps as ``cause``, so that a front can word
    the error in its own way and find the key or option that it concerns.
    """

    cause: Message

    def __init__(self, *arguments: object) -> None:
        if arguments and isinstance(arguments[0], Message):
            self.cause = arguments[0]
            super().__init__(str(self.cause), *arguments[1:])
        else:
            super().__init__(*arguments)
            self.cause = Message("general.verbatim", text=str(self))


def require_whole(name: str | Message, value: object, low: int, high: int | None = None) -> None:
    """Refuse anything but a whole number from ``low`` to ``high``. The error calls it ``name``."""
    if hasattr(value, "__index__") and not isinstance(value, bool):
        number = value.__index__()
        if low <= number and (high is None or number <= high):
            return
    if high is None:
        raise InputError(Message("general.not_whole_from", name=name, low=low, value=value))
    raise InputError(
        Message("general.not_whole_between", name=name, low=low, high=high, value=value)
    )
