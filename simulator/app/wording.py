"""The app's wording of messages, which names its own fields in place of keys and options."""

from simulator.app.labels import (
    DESK_FIELDS,
    LOG_FIELDS,
    SHIFT_FIELDS,
    desk_field_of,
    log_field_of,
    shift_field_of,
)
from simulator.messages.english.app import KEYS_IN_WORDS, REWORDED
from simulator.messages.message import Key, Message, Option, Wording


class _ClauseWording(Wording):
    """Words a message, or a part of one, with no capital or full stop of its own."""

    def template(self, code: str) -> str:
        return REWORDED[code] if code in REWORDED else super().template(code)

    def key(self, key: Key) -> str:
        if key in KEYS_IN_WORDS:
            return KEYS_IN_WORDS[key]
        if name := desk_field_of(key):
            return f"“{DESK_FIELDS[name]}”"
        if shift := shift_field_of(key):
            position, name = shift
            return f"“{SHIFT_FIELDS[name]}” of shift {position}" if name else f"shift {position}"
        return str(key)

    def option(self, option: Option) -> str:
        name = log_field_of(option)
        return f"“{LOG_FIELDS[name]}”" if name else str(option)


class AppWording(Wording):
    """Words each message as a sentence that can stand alone on a page."""

    def render(self, message: Message | str) -> str:
        """Return a message in the app's words, with a capital and a full stop."""
        text = _ClauseWording().render(message).strip()
        if text and not text.endswith((".", "?")):
            text += "."
        return text[:1].upper() + text[1:]


APP_WORDING = AppWording()
