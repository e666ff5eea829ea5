"""The state of one tab of the app. It is kept in memory only."""

from collections.abc import Callable
from copy import copy
from functools import partial
from secrets import token_urlsafe
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from attrs import Factory, define

from simulator.app.form.filling import NOT_IN_THE_FILE, FilledForm, RotaQuestion, filled
from simulator.app.jobs import Job
from simulator.logs.log import InMemory
from simulator.rota.people import Person
from simulator.rota.result import ScheduleResult
from simulator.scenario.read.loading import MAX_SCENARIO_BYTES, ScenarioFile, scenario_in
from simulator.scenario.write.saving import with_shifts
from simulator.study.result import RunResult, run_on
from simulator.text.decoding import decode, too_large
from simulator.workers.runner import Runner

T = TypeVar("T")

BY_TOKEN: WeakValueDictionary[str, "Session"] = WeakValueDictionary()  # For uploads.


@define(eq=False, slots=False)
class Session:
    """All that the user has given in one tab, and the jobs that have been started for it."""

    tab: str
    step: str = "start"
    numbers: dict[str, str] = Factory(dict)  # The fields of the first page's quick answer.
    log: InMemory | None = None
    choices: dict[str, Any] = Factory(dict)  # On how to read the log.
    shows_choices: bool = False  # Whether the panel of those choices is open.
    fitted: str = ""  # The scenario that was last fitted to the log.
    text: str = ""  # The scenario, as it was fitted, opened or edited as text.
    typed: dict[str, Any] = Factory(dict)  # The form's fields that differ from that, latest last.
    # A cache for ``form``: the last ``text`` and ``typed``, and the form that they gave.
    last_form: tuple[str, list[tuple[str, Any]], FilledForm] | None = None
    as_text: bool = False  # Whether the scenario is edited as text.
    changes: dict[str, Any] = Factory(dict)  # The controls of the step "What if".
    people: list[Person] = Factory(list)  # The rota's people, once they have been changed by hand.
    jobs: dict[str, Job[Any]] = Factory(dict)  # The latest of each name.
    token: str = Factory(token_urlsafe)  # An upload must give it, to reach this session.

    def __attrs_post_init__(self) -> None:
        BY_TOKEN[self.token] = self

    def copy_for(self, tab: str) -> "Session":
        """Return a session for a duplicate of this tab.

        Running jobs are left out, or a change in one tab would stop the other tab's work.
        """
        parts: dict[str, Any] = {key: copy(value) for key, value in vars(self).items()}
        parts["jobs"] = {name: job for name, job in self.jobs.items() if job.future.done()}
        parts.update(tab=tab, token=token_urlsafe())
        return Session(**parts)

    def open_file(self, file: InMemory) -> None:
        """Start afresh from a scenario file or, unless its name ends in .toml, from a log."""
        if not file.name.lower().endswith(".toml"):
            self.open_scenario("")
            self.log = file
            self.choices = {}
            self.fitted = ""
            self.step = "check"
        elif len(file.data) > MAX_SCENARIO_BYTES:
            raise too_large(file.name, MAX_SCENARIO_BYTES)
        else:
            self.open_scenario(decode(file.data))

    def open_scenario(self, text: str, typed: dict[str, Any] | None = None) -> None:
        """Start afresh from a scenario, with any fields of its form already typed into."""
        self.log = None
        self.text = text
        self.typed = typed or {}
        self.changes = {}
        self.as_text = False
        self.step = "desk"

    def adopt(self, text: str) -> None:
        """Make a text the scenario. Of the typed fields, keep only those that no file holds."""
        self.text = text
        self.typed = {name: value for name, value in self.typed.items() if name in NOT_IN_THE_FILE}

    def form(self) -> FilledForm:
        """Return the desk's form. It is filled again only after a change, as that is slow."""
        typed = list(self.typed.items())
        if not self.last_form or self.last_form[:2] != (self.text, typed):
            self.last_form = self.text, typed, filled(self.text, self.typed)
        return self.last_form[2]

    def question(self) -> RotaQuestion:
        """Return what the form asks. The steps that call this open only if it has no mistake."""
        question = self.form().question
        assert question
        return question

    def job(self, name: str, inputs: object, work: Callable[[Runner], T]) -> Job[T]:
        """Return the job of some name. If its inputs have changed, stop it and start this work."""
        if (old := self.jobs.get(name)) and old.inputs == inputs:
            return old
        if old:
            old.stop()
        self.jobs[name] = Job(inputs, work)
        return self.jobs[name]

    def rota_job(self) -> Job[ScheduleResult] | None:
        """Return the job that gives the rota for the desk as it is, with any changes by hand."""
        search = self.jobs.get("rota")
        if not search or search.inputs != self.form().question:
            return None
        return self.jobs.get("by hand") if self.people else search

    def rota(self) -> ScheduleResult | None:
        """Return the rota for the desk as it is, if a search has ended with one."""
        job = self.rota_job()
        if not job or not job.future.done() or job.future.exception():
            return None
        found = job.future.result()
        return found if found.result else None

    def plan(self) -> ScenarioFile:
        """Return the desk's scenario, staffed by its rota if it has one."""
        file = self.question().file
        if not (found := self.rota()) or not found.result:
            return file
        keys = [team.key for team in found.teams]
        return scenario_in(with_shifts(file, found.result.model, keys))

    def run(self, file: ScenarioFile) -> Job[RunResult]:
        """Return the job that simulates a scenario."""
        return self.job("run", file, partial(run_on, file.model))
