"""Loading a scenario from a path, a text or a dict."""

import os
from collections.abc import Mapping
from copy import deepcopy
from importlib.resources import files
from typing import NamedTuple

from attrs import evolve

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.model import Model
from simulator.scenario.formats import is_strict, refuse_newer_keys
from simulator.scenario.read.overrides import overridden, unquoted_key
from simulator.scenario.read.schema import model_from
from simulator.scenario.read.toml import parse_toml
from simulator.scenario.scenario import Scenario
from simulator.text.decoding import MEGABYTE, decode, read_bytes

MAX_SCENARIO_BYTES = 10 * MEGABYTE
# The example files that come with Waitline, by name, each with its title.
EXAMPLES = {
    "clinic": "A walk-in clinic with triage",
    "two-skills": "A call centre with two skills",
    "call-backs": "Call-backs, overflow and wrap-up",
    "emergency": "An emergency department",
}

Source = Scenario | str | os.PathLike[str] | Mapping[str, object]


class ScenarioFile(NamedTuple):
    """A scenario, with the text that it was read from."""

    scenario: Scenario
    text: str

    @property
    def model(self) -> Model:
        """Return the model that the scenario resolves to."""
        return self.scenario.model


def load_scenario(
    source: str | os.PathLike[str] | Mapping[str, object],
    overrides: Mapping[str, object] | None = None,
) -> Scenario:
    """Read and check a TOML file, or a dict of the same shape.

    ``overrides`` replaces keys, as in ``{"servers.count": 5}``.
    """
    if isinstance(source, Mapping):
        refuse_newer_keys(source)
        return _resolved(deepcopy(source), overrides or {})
    if not isinstance(source, str | os.PathLike):
        raise InputError(Message("scenario.not_source", value=source))
    return read_scenario(os.fspath(source), overrides or {}).scenario


def as_scenario(source: Source) -> Scenario:
    """Return a scenario as it is, or else load it from a path or a dict."""
    return source if isinstance(source, Scenario) else load_scenario(source)


def as_file(source: Source) -> ScenarioFile:
    """Return a scenario with the text of its file, which is empty unless a path is given."""
    if isinstance(source, str | os.PathLike):
        return read_scenario(os.fspath(source), {})
    return ScenarioFile(as_scenario(source), "")


def read_scenario(path: str, overrides: Mapping[str, object]) -> ScenarioFile:
    """Read a scenario from a file, and name the file in any error."""
    data = read_bytes(path, MAX_SCENARIO_BYTES)
    try:
        return scenario_in(decode(data), overrides)
    except InputError as error:
        raise InputError(Message("general.in_file", path=path, problem=error.cause)) from None


def scenario_in(text: str, overrides: Mapping[str, object] | None = None) -> ScenarioFile:
    """Read a scenario from the text of a file."""
    values, text = _parsed(text)
    return ScenarioFile(_resolved(values, overrides or {}), text)


def unresolved(source: Source) -> tuple[Mapping[str, object], str]:
    """Return a scenario's values, which need not be complete yet, and any text of its file."""
    if isinstance(source, Scenario):
        return source.values, ""
    if isinstance(source, Mapping):
        refuse_newer_keys(source)
        return source, ""
    if not isinstance(source, str | os.PathLike):
        raise InputError(Message("scenario.not_source", value=source))
    path = os.fspath(source)
    data = read_bytes(path, MAX_SCENARIO_BYTES)
    try:
        return _parsed(decode(data))
    except InputError as error:
        raise InputError(Message("general.in_file", path=path, problem=error.cause)) from None


def _parsed(text: str) -> tuple[Mapping[str, object], str]:
    """Return the values in a file's text, and the text as it was parsed."""
    # Text that was copied from a web page has no-break spaces, and an old DOS editor ends a file
    # with Ctrl-Z. TOML allows neither.
    text = text.replace("\xa0", " ").rstrip("\x1a")
    values = parse_toml(text)
    if not values:
        raise InputError(Message("scenario.empty_file"))
    refuse_newer_keys(values)
    return values, text


def varied(scenario: Scenario, overrides: Mapping[str, object]) -> Scenario:
    """Return a scenario with some keys replaced, which may be newer than the file's format."""
    return with_rota_notes(_resolved(scenario.values, overrides), scenario.model.notes.of_rota)


def with_rota_notes(scenario: Scenario, of_rota: tuple[Message, ...]) -> Scenario:
    """Return a scenario whose model tells what was assumed in reading its rota spreadsheet."""
    if not of_rota:
        return scenario
    model = scenario.model
    return evolve(scenario, model=evolve(model, notes=evolve(model.notes, of_rota=of_rota)))


def example(file_name: str) -> bytes:
    """Return the contents of one of the example files that come with Waitline."""
    return (files("simulator.scenario") / "examples" / file_name).read_bytes()


def _resolved(values: Mapping[str, object], overrides: Mapping[str, object]) -> Scenario:
    """Resolve a file's values after overrides, and refuse a key that does nothing.

    In an older format, whose files must still open, such a key is only warned of. With overrides,
    only the overridden keys are refused, since an override may be what makes another do nothing.
    """
    return checked_scenario(overridden(values, overrides), overrides)


def checked_scenario(values: Mapping[str, object], overrides: Mapping[str, object]) -> Scenario:
    """Resolve values to which ``overrides`` have been applied already, as ``_resolved`` does."""
    model = model_from(values)
    for team in model.teams:
        for key in map(unquoted_key, overrides):
            if team.is_of_people and key.startswith((f"{team.key}.count", f"{team.key}.shifts")):
                reason = Message("plan.replaced_by_works")
                raise InputError(
                    Message("scenario.ineffective_refused", key=Key(key), reason=reason)
                )
    if is_strict(values):
        for warning in model.notes.ineffective_settings:
            if not overrides or warning.values["key"] in map(unquoted_key, overrides):
                raise InputError(Message("scenario.ineffective_refused", **warning.values))
    return Scenario(model, values)
