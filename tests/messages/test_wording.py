"""A message is data, and each front may word it in its own way."""

import doctest
import pickle

import pytest

import simulator.messages
from simulator import InputError
from simulator.messages.message import Key, Message, Option, Wording


class OwnTemplates(Wording):
    """A front whose codes are their own templates."""

    def template(self, code):
        return code


@pytest.mark.parametrize(
    ("template", "value", "text"),
    [
        ("{x:quoted}", "it's", '"it\'s"'),
        ("{x:quoted}", True, "true"),
        ("{x:quoted}", "a" * 99, "'" + "a" * 56 + "..."),
        ("{x:# server}", 1, "1 server"),
        ("{x:# server}", 1200, "1,200 servers"),
        ("{x:# person|people}", 2, "2 people"),
        ("{x:and}", ["a", "b", "c"], "a, b and c"),
        ("{x:or}", ["a"], "a"),
        ("{x:commas}", [1, 2], "1, 2"),
        ("{x:spaces}", ["One.", None, Message("{y}.", y="Two")], "One. Two."),
        ("a{x}", None, "a"),
        ("{x:.1%}", 0.25, "25.0%"),
        ("{x}", "{not a template}", "{not a template}"),
    ],
)
def test_format_specifications(template, value, text):
    assert OwnTemplates().render(Message(template, x=value)) == text


def test_another_front_renames_keys_and_options_but_not_what_the_user_typed():
    class Fields(OwnTemplates):
        def key(self, key):
            return "Patience"

        def option(self, option):
            return "Unit"

    inner = Message("{typed} {option}", typed="--unit", option=Option("--unit"))
    message = Message("{key}: {inner}", key=Key("customers.patience"), inner=inner)
    assert Fields().render(message) == "Patience: --unit Unit"
    assert (message.keys, message.options) == (("customers.patience",), ("--unit",))


def test_an_error_is_text_to_old_programs_and_keeps_its_message_between_processes():
    message = Message("scenario.missing_key", key=Key("run.duration"))
    error = pickle.loads(pickle.dumps(InputError(message)))
    assert error.args == ("the key run.duration is missing",)
    assert error.cause == message
    assert isinstance(error.cause.values["key"], Key)
    assert str(InputError("plain").cause) == "plain"


def test_the_example_in_the_package():
    assert doctest.testmod(simulator.messages) == (0, 4)
