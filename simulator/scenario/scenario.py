"""A scenario as its file gives it, together with the model that it resolves to."""

from collections.abc import Mapping
from typing import Any

from attrs import field, frozen

from simulator.model.model import Model


@frozen
class Scenario:
    """A scenario that has been read and checked. Get one from ``load_scenario``.

    Its attributes are for Waitline's own use, and may change between releases. ``values`` holds the
    file's tables as they were given, for changing or saving the file. Everything else reads
    ``model``. Two scenarios are equal if their models are.
    """

    model: Model
    values: Mapping[str, Any] = field(eq=False, repr=False)
