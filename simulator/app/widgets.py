"""The elements that the app's pages are made of.

Each function adds one to the current container.
"""

from collections.abc import Awaitable, Callable
from typing import Any

from nicegui import ui

from simulator.app.wording import APP_WORDING
from simulator.messages.message import Message
from simulator.text.console import printable

Action = Callable[[], Awaitable[None] | None]


def box(classes: str = "", tag: str = "div") -> ui.element:
    """Add an empty container, with some of the style sheet's classes."""
    return ui.element(tag).classes(classes)


def words(text: str, tag: str = "p", classes: str = "") -> ui.label:
    """Add some text, which is never taken for HTML."""
    label = ui.label(printable(text)).classes(classes)
    label.tag = tag
    return label


def problem(message: Message | str) -> None:
    """Add a warning, which a screen reader announces."""
    words(APP_WORDING.render(message), classes="warning").props("role=alert")


def button(text: str, action: Action | None, is_main: bool = False) -> ui.button:
    """Add a button. A page's main one is filled, and the others are outlined."""
    look = "unelevated" if is_main else "outline"
    return ui.button(text, on_click=action).props(f"no-caps {look}")


def field(label: str, value: str, on_change: Callable[[str], Any], hint: str = "") -> ui.input:
    """Add a field for text. ``on_change`` is given the text whenever the typing pauses."""
    made = ui.input(label, value=value, on_change=lambda event: on_change(event.value or ""))
    made.without_auto_validation()  # That would wipe the error that ``mark`` sets.
    made.props["hint"] = hint
    return made.props("outlined stack-label debounce=250 hide-bottom-space no-error-icon")


def choice(
    label: str, options: dict[Any, str], value: Any, on_change: Callable[[Any], Any]
) -> ui.select:
    """Add a drop-down list. If ``value`` is a list, several options may be chosen."""
    allows_several = isinstance(value, list)
    if allows_several:
        value = [one for one in value if one in options]
    elif value not in options:
        value = None
    made = ui.select(options, label=label, value=value, multiple=allows_several)
    made.without_auto_validation().on_value_change(lambda event: on_change(event.value))
    return made.props("outlined stack-label options-dense behavior=menu")


def mark(made: ui.input | ui.select, mistake: Message | None) -> None:
    """Show a mistake beside its field, or clear the last one."""
    made.error = APP_WORDING.render(mistake) if mistake else None
