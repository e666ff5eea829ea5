"""All that one tab has been given. It is kept in memory only."""

from collections.abc import Callable
from copy import copy
from functools import partial
from secrets import token_urlsafe
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from attrs import Factory, define

from simulator.app.form import NOT_IN_THE_FILE, Desk, Question, filled
from simulator.app.jobs import Job
from simulator.logs.log import InMemory
from simulator.rota.people import Person
from simulator.rota.schedule import ScheduleResult
from simulator.scenario.read.loading import MAX_SCENARIO_BYTES, ScenarioFile, scenario_in
from simulator.scenario.write.saving import with_shifts
from simulator.study.result import RunResult, run_on
from simulator.text.decoding import decode, too_large
from simulator.workers.runner import Runner

T = TypeVar("T")

BY_TOKEN: WeakValueDictionary[str, "Session"] = WeakValueDictionary()  # For uploads.


@define(eq=False, slots=False)
class Session:
    tab: str
    step: str = "start"
    numbers: dict[str, str] = Factory(dict)  # The three of the first page.
    log: InMemory | None = None
    choices: dict[str, Any] = Factory(dict)  # On how to read it.
    shows_choices: bool = False
    fitted: str = ""  # The scenario that it gave last.
    text: str = ""  # The scenario, as it was fitted, opened or typed.
    typed: dict[str, Any] = Factory(dict)  # Into the form, on top of that.
    last_desk: tuple[str, list[tuple[str, Any]], Desk] | None = None  # With the two above.
    as_text: bool = False
    changes: dict[str, Any] = Factory(dict)  # What if.
    people: list[Person] = Factory(list)  # The rota's, once it has been changed by hand.
    jobs: dict[str, Job[Any]] = Factory(dict)
    token: str = Factory(token_urlsafe)

    def __attrs_post_init__(self) -> None:
        BY_TOKEN[self.token] = self

    def copy_for(self, tab: str) -> "Session":
        """For a duplicate of its tab, which must not stop this one's work."""
        parts: dict[str, Any] = {key: copy(value) for key, value in vars(self).items()}
        parts["jobs"] = {name: job for name, job in self.jobs.items() if job.future.done()}
        parts.update(tab=tab, token=token_urlsafe())
        return Session(**parts)

    def open_file(self, file: InMemory) -> None:
        if not file.name.lower().endswith(".toml"):
            self.open_scenario("")
            self.log, self.choices, self.fitted, self.step = file, {}, "", "check"
        elif len(file.data) > MAX_SCENARIO_BYTES:
            raise too_large(file.name, MAX_SCENARIO_BYTES)
        else:
            self.open_scenario(decode(file.data))

    def open_scenario(self, text: str, typed: dict[str, Any] | None = None) -> None:
        self.log, self.text, self.typed, self.changes = None, text, typed or {}, {}
        self.step, self.as_text = "desk", False

    def adopt(self, text: str) -> None:
        """In place of the scenario, and of all that was typed on top of it."""
        self.text = text
        self.typed = {k: v for k, v in self.typed.items() if k in NOT_IN_THE_FILE}

    def desk(self) -> Desk:
        """A step asks for it several times."""
        if not self.last_desk or self.last_desk[:2] != (self.text, list(self.typed.items())):
            self.last_desk = self.text, list(self.typed.items()), filled(self.text, self.typed)
        return self.last_desk[2]

    def question(self) -> Question:
        """The later steps open only when there is one."""
        question = self.desk().question
        assert question
        return question

    def job(self, name: str, inputs: object, work: Callable[[Runner], T]) -> Job[T]:
        """The one that it has under that name, unless the inputs have changed."""
        if (old := self.jobs.get(name)) and old.inputs == inputs:
            return old
        if old:
            old.stop()
        self.jobs[name] = Job(inputs, work)
        return self.jobs[name]

    def rota_job(self) -> Job[ScheduleResult] | None:
        """For the desk as it now is; with any changes by hand."""
        search = self.jobs.get("rota")
        if not search or search.inputs != self.desk().question:
            return None
        return self.jobs.get("by hand") if self.people else search

    def rota(self) -> ScheduleResult | None:
        if not (job := self.rota_job()) or not job.future.done() or job.future.exception():
            return None
        return job.future.result() if job.future.result().result else None

    def plan(self) -> ScenarioFile:
        """The desk, with its rota if it has one."""
        file = self.question().file
        if not (found := self.rota()) or not found.result:
            return file
        keys = [team.key for team in found.teams]
        return scenario_in(with_shifts(file, found.result.model, keys))

    def run(self, file: ScenarioFile) -> Job[RunResult]:
        return self.job("run", file, partial(run_on, file.model))
