"""Describing what was simulated: the servers and lines, the replications and any formulas."""

from simulator.messages.message import Message
from simulator.messages.phrases import counted
from simulator.model.model import Model
from simulator.study.formulas import Theory


def period_name(model: Model) -> str:
    """Return what a reader calls one replication: a week or a day."""
    return "week" if model.week else "day"


def desk_description(model: Model) -> str:
    """Return a phrase for the servers and their lines, such as "3 servers and one line"."""
    teams = model.teams
    people = sum(team.count or team.people for team in teams)
    if model.week and not all(team.count or team.unlimited for team in teams):
        servers = "servers"  # The sum of a week's shifts is no head count.
    else:
        servers = counted(people, "server") if people else "unlimited servers"
    if any(team.has_shifts for team in teams):
        servers += " on shifts"
    if len(model.stations) > 1:
        return f"{servers} at {len(model.stations)} stations"
    if model.stations[0].separate and people > 1:
        return f"{servers} and separate lines"
    return f"{servers} and one line"


def method_note(model: Model, runs: str) -> Message:
    """Return the note that says how a model was run. It begins with ``runs``, as in "20 days"."""
    if model.week:
        start = "The desk opens empty"
        if model.week.never_closes:
            start = "The desk never closes, so each begins as a usual Sunday ends"
        method = f"{runs}, seed {model.seed}. {start}."
        if model.plan.week_of:
            method += f" The week starts on Monday {model.plan.week_of}."
    else:
        clock = model.clock
        method = f"{runs} of {clock.length(model.duration)} {_start(model)}, seed {model.seed}."
        if clock.seconds and clock.opens is None:
            method += " Times of day count from the start."
    assumed = Message("report.assumed", notes=model.notes.assumed) if model.notes.assumed else None
    return Message("report.method", method=method, assumed=assumed)


def sample_note(model: Model, customers: int, replications: int) -> Message:
    """Return the note that says how many customers were simulated, and how."""
    days = counted(replications, f"simulated {period_name(model)}")
    return method_note(model, f"{counted(customers, 'customer')} in {days}")


def formula_names(theory: Theory) -> str:
    """Return the names of the formulas behind a steady state. It is empty if there are none."""
    return ", ".join(map(str, theory.formulas))


def _start(model: Model) -> str:
    if not model.warmup:
        return "that start empty"
    warmup = f"after a warm-up of {model.clock.length(model.warmup)}"
    return f"{warmup} (by MSER-5)" if model.auto_warmup else warmup
