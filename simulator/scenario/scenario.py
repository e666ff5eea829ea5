"""A scenario as its file gives it, together with the model that it resolves to."""

from collections.abc import Mapping
from typing import Any

from attrs import field, frozen

from simulator.model.model import Model
from simulator.model.people import Employee, PlanSettings


@frozen
class Scenario:
    """A scenario that has been read and checked. Get one from ``load_scenario``.

    Its attributes are for Waitline's own use, and may change between releases. ``values`` holds the
    file's tables as they were given, for changing or saving the file. Everything else reads
    ``model``. Two scenarios are equal if their models are.
    """

    model: Model
    values: Mapping[str, Any] = field(eq=False, repr=False)

    @property
    def plan(self) -> PlanSettings:
        """Return the settings of the file's [plan] table."""
        return self.model.plan

    @property
    def people(self) -> tuple[Employee, ...]:
        """Return the people whom the file lists, in its order."""
        return self.model.people
