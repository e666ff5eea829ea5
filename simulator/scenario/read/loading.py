"""Reading a scenario, and overriding its keys."""

import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from copy import deepcopy
from importlib.resources import files
from typing import Any, NamedTuple

from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.model.model import Scenario
from simulator.scenario.read.formats import refuse_newer_keys
from simulator.scenario.read.schema import scenario_from
from simulator.text.decoding import MEGABYTE, decode, line_at, read_bytes

MAX_SCENARIO_BYTES = 10 * MEGABYTE
MAX_KEY_PARTS = 16
EXAMPLES = {
    "clinic": "A walk-in clinic with triage",
    "two-skills": "A call centre with two skills",
    "call-backs": "Call-backs, overflow and wrap-up",
    "emergency": "An emergency department",
}

_QUOTED = r""""(?:[^"\\\n]++|\\.)*+"|'[^'\n]*+\'"""
_MORE_PARTS = rf"(?:[ \t]*+(?:[\w-]++|{_QUOTED})[ \t]*+\.){{{MAX_KEY_PARTS - 1}}}"
# Comments and texts are matched too, only so that the dots in them are passed over.
_DEEP_KEY = re.compile(
    rf'''\.(?P<deep>{_MORE_PARTS})|#.*+|"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"*+'''
    rf"""|'''(?:[^']++|'(?!''))*+'*+|{_QUOTED}|["'].*+"""
)


Source = Scenario | str | os.PathLike[str] | Mapping[str, object]


class ScenarioFile(NamedTuple):
    scenario: Scenario
    text: str


def example(file_name: str) -> bytes:
    return (files("simulator.scenario") / "examples" / file_name).read_bytes()


def as_scenario(source: Source) -> Scenario:
    return source if isinstance(source, Scenario) else load_scenario(source)


def load_scenario(
    source: str | os.PathLike[str] | Mapping[str, object],
    overrides: Mapping[str, object] | None = None,
) -> Scenario:
    """Read and check a TOML file, or a dict of the same shape.

    ``overrides`` replaces keys, as in ``{"servers.count": 5}``.
    """
    if isinstance(source, Mapping):
        return _checked(deepcopy(source), overrides or {})
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a scenario is a path or a dict, not {brief(source)}")
    return read_scenario(os.fspath(source), overrides or {}).scenario


def read_scenario(path: str, overrides: Mapping[str, object]) -> ScenarioFile:
    data = read_bytes(path, MAX_SCENARIO_BYTES)
    try:
        return scenario_in(decode(data), overrides)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def scenario_in(text: str, overrides: Mapping[str, object] | None = None) -> ScenarioFile:
    # A page that was copied from the web has no-break spaces, which TOML does not allow.
    text = text.replace("\xa0", " ").rstrip("\x1a")
    if not (values := _parse(text)):
        raise InputError("the file is empty; `waitline init` writes one to start from")
    return ScenarioFile(_checked(values, overrides or {}), text)


def varied(scenario: Scenario, overrides: Mapping[str, object]) -> Scenario:
    return _refusing_idle_keys(scenario_from(overridden(scenario.values, overrides)), overrides)


def _checked(values: Mapping[str, object], overrides: Mapping[str, object]) -> Scenario:
    refuse_newer_keys(values)
    return _refusing_idle_keys(scenario_from(overridden(values, overrides)), overrides)


def _refusing_idle_keys(scenario: Scenario, overrides: Mapping[str, object]) -> Scenario:
    """Older files must still open, and an override may leave another key idle. Those are warned."""
    for sentence in scenario.idle_keys if scenario.values.get("format") == 3 else ():
        if not overrides or sentence.split()[0] in overrides:
            raise InputError(sentence.removesuffix("."))
    return scenario


def parse_value(text: str) -> object:
    """It is TOML, but a word needs no quotes."""
    try:
        (value,) = _parse(f"value = {re.sub(r'^[.](?=[0-9])', '0.', text)}").values()
    except ValueError:
        return text
    return value


def parse_overrides(settings: Iterable[str]) -> dict[str, object]:
    """From `KEY=VALUE`."""
    overrides: dict[str, object] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals and value):
            raise InputError(
                f"--set takes KEY=VALUE, such as servers.count=5, not {brief(setting)}"
            )
        overrides.pop(key, None)  # The last one given applies last.
        overrides[key] = parse_value(value)
    return overrides


def _parse(text: str) -> dict[str, Any]:
    # tomllib takes time and memory in the square of a key's parts.
    if deep := next((found for found in _DEEP_KEY.finditer(text) if found["deep"]), None):
        raise InputError(
            f"line {line_at(text, deep.start())}: a key has more parts than the limit of "
            f"{MAX_KEY_PARTS}"
        )
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("not valid TOML: the brackets are nested too deeply") from None
    except ValueError as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
        raise InputError(
            f"not valid TOML: {str(error)[-200:]}, in {brief(line.strip())}. "
            'Write numbers as 0.5 and words as "word"'
        ) from None


def overridden(values: Mapping[str, object], overrides: Mapping[str, object]) -> Any:
    for dotted, value in overrides.items():
        # As errors write them: servers.shifts[2].count. A name with a dot in it needs quotes.
        parts = re.findall(r'"([^"]*)"|\[([0-9]{1,9})\]|([^.\[]+|\[)', dotted)
        if not 0 < len(parts) <= MAX_KEY_PARTS:
            raise InputError(f"the key {brief(dotted)} must have 1 to {MAX_KEY_PARTS} parts")
        path = [int(index) if index else quoted or bare for quoted, index, bare in parts]
        values = _with(values, path, value, dotted)
    return values


def _with(holder: Any, path: list[str | int], value: object, dotted: str, name: object = "") -> Any:
    if not path:
        return value
    key, *rest = path
    if isinstance(key, int):
        if not isinstance(holder, list | tuple) or not 1 <= key <= len(holder):
            raise InputError(f"cannot set {dotted}: {name} has no entry {key}; they count from 1")
        inner = _with(holder[key - 1], rest, value, dotted, f"{name}[{key}]")
        return [*holder[: key - 1], inner, *holder[key:]]
    if not isinstance(holder, Mapping):
        hint = f"; write {name}[1] for its first entry" * isinstance(holder, list)
        raise InputError(f"cannot set {dotted}: {name} is not a table{hint}")
    replaced = None if rest else {"count": "shifts", "shifts": "count"}.get(key)
    kept = {other: inner for other, inner in holder.items() if other != replaced}
    return kept | {key: _with(holder.get(key, {}), rest, value, dotted, key)}
