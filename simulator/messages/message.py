"""A message as a code and its values, and the wording that turns it into text."""

from collections.abc import Iterator, Mapping
from string import Formatter
from typing import Any

from attrs import field, frozen

from simulator.messages.phrases import brief, counted, either, percent

_SEPARATORS = {"commas": ", ", "semicolons": "; ", "spaces": " "}


class Key(str):
    """The dotted name of a key in a scenario file, such as ``servers.shifts[2].count``."""

    __slots__ = ()


class Option(str):
    """The name of a command's option as it is typed, such as ``--day-first``."""

    __slots__ = ()


@frozen(init=False)
class Message:
    """An error, a warning or a note, before it is put into words.

    ``code`` says what happened, and ``values`` holds the figures and names that its template needs.
    A value may be another message, or a list of values. The keys and options that the message
    concerns are those of its values that are a ``Key`` or an ``Option``.
    """

    code: str
    values: Mapping[str, Any] = field(hash=False)

    def __init__(self, code: str, /, **values: object) -> None:
        self.__attrs_init__(code, values)

    def __str__(self) -> str:
        return Wording().render(self)

    @property
    def keys(self) -> tuple[Key, ...]:
        """Return the scenario keys that this message concerns, in the order of its values."""
        return tuple(value for value in _flattened(self) if isinstance(value, Key))

    @property
    def options(self) -> tuple[Option, ...]:
        """Return the command options that this message concerns, in the order of its values."""
        return tuple(value for value in _flattened(self) if isinstance(value, Option))


def _flattened(value: object, depth: int = 8) -> Iterator[object]:
    """Yield the values within messages and lists. A list from a file can be of any depth."""
    if not isinstance(value, Message | list | tuple):
        yield value
    elif depth:
        for inner in value.values.values() if isinstance(value, Message) else value:
            yield from _flattened(inner, depth - 1)


class Wording(Formatter):
    """Puts messages into the terminal's words. A subclass may word them for another front.

    A template is a ``str.format`` string. It may also use these format specifications:

    - ``{value:quoted}`` quotes what the user gave, cut short if it is long.
    - ``{count:# server}`` gives "1 server" or "3 servers"; ``{count:# person|people}`` names both.
    - ``{names:and}`` and ``{names:or}`` give a list as "a, b and c" or "a, b or c".
    - ``{names:commas}``, ``{clauses:semicolons}`` and ``{sentences:spaces}`` join a list so.
    - ``{share:percent}`` gives a share as a rounded percentage.

    A value of None gives no text, which suits a clause that only some cases have.
    """

    def render(self, message: Message | str) -> str:
        """Return the text of a message. Text that is already worded passes through."""
        if isinstance(message, str):
            return message
        return self.vformat(self.template(message.code), (), message.values)

    def template(self, code: str) -> str:
        """Return the template for messages with this code."""
        # A level that prints no message starts sooner for not loading any.
        from simulator.messages.english import TEMPLATES

        return TEMPLATES[code]

    def key(self, key: Key) -> str:
        """Return the name by which this front's users know a scenario key."""
        return str(key)

    def option(self, option: Option) -> str:
        """Return the name by which this front's users know a command's option."""
        return str(option)

    def format_field(self, value: Any, format_spec: str) -> str:
        """Return the text of one value in a template."""
        if format_spec == "quoted":
            return brief(self._named(value))
        if format_spec == "percent":
            return percent(value)
        if format_spec.startswith("# "):
            return counted(value, *format_spec.removeprefix("# ").split("|"))
        if format_spec in ("and", "or", *_SEPARATORS):
            words = [self.format_field(item, "") for item in value]
            words = [word for word in words if word]
            if format_spec in _SEPARATORS:
                return _SEPARATORS[format_spec].join(words)
            return either(words, format_spec)
        return "" if value is None else format(self._named(value), format_spec)

    def _named(self, value: object) -> object:
        """Return the words for a message, a key or an option, and any other value as it is."""
        if isinstance(value, Message):
            return self.render(value)
        if isinstance(value, Key):
            return self.key(value)
        if isinstance(value, Option):
            return self.option(value)
        return value
