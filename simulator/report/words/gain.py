"""Sentences on what a proposed rota gains over the present one."""

from simulator.messages.phrases import counted
from simulator.report.words.figures import metric_name, metric_text
from simulator.report.words.targets import subject_clause
from simulator.rota.result import ScheduleResult
from simulator.study.result import RunResult
from simulator.study.targets.standing import worst_for
from simulator.study.targets.target import Target


def gain_sentences(rota: ScheduleResult) -> list[str]:
    """Return how the first target's metric changes, overall and at its worst, and how many move."""
    present, proposed = rota.present, rota.result
    if not present or not proposed:
        return []
    target = rota.targets[0]
    model, cell = proposed.model, target.subject.cell
    listed = len(model.people)
    hired = len(rota.people) - listed
    who = f"With the same {counted(listed, 'person', 'people')}"
    if hired:
        who = f"With {counted(hired, 'more person', 'more people')} beside the {listed} listed"
    name = metric_name(target.metric, model, cell) + subject_clause(target.subject)
    before, after = (one.parts[cell].metrics[target.metric].mean for one in (present, proposed))
    old, new = (metric_text(target.metric, value, model) for value in (before, after))
    change = f"stays at {new}"
    if old != new:
        change = f"{'rises' if (after or 0) > (before or 0) else 'falls'} from {old} to {new}"
    moving = "Nobody moves."
    if rota.moves:
        moving = f"{counted(len(rota.moves), 'person moves', 'people move')}."
    return [f"{who}, the {name} {change}{_worst_clause(present, proposed, target)}.", moving]


def _worst_clause(present: RunResult, proposed: RunResult, target: Target) -> str:
    before, after = worst_for(present, target), worst_for(proposed, target)
    if not before or not after:
        return ""
    old, new = (metric_text(target.metric, one.value, proposed.model) for one in (before, after))
    change = f"stays at {new}" if old == new else f"goes from {old} to {new}"
    return f", and in the worst interval it {change}"
