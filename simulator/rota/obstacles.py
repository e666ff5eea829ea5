"""Why no rota meets the targets: in which intervals, and what would help."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from simulator.messages.phrases import either
from simulator.model.model import Model
from simulator.model.teams import Shift
from simulator.replication.sample import Sample
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.study.result import summarise
from simulator.study.staffing.teams import held_up_elsewhere, workplace
from simulator.study.targets.target import Target
from simulator.study.targets.verdicts import sure_misses

Span = tuple[float, float]
_NAMED = 6


def ample_count(menu: CandidateShifts) -> int:
    """More than any rota would have."""
    model = menu.model
    peak = max(
        model.offered_load(t.serves, *span).work / t.speed
        for t in menu.teams
        for span in model.spans
    )
    return int(min(3 * peak + 30, menu.most))


def with_ample_servers(menu: CandidateShifts) -> Model:
    """Whenever some shift is on offer."""
    count, shifts = ample_count(menu), []
    for covered in _covered(menu):
        own = (menu.in_stretch(int(stretch), count) for stretch in np.flatnonzero(covered))
        joined: list[Shift] = []
        for shift in own:
            if joined and (joined[-1].end, joined[-1].weekday) == (shift.start, shift.weekday):
                shift = evolve(shift, start=joined.pop().start)
            joined.append(shift)
        shifts.append(joined)
    return menu.staffed(shifts)


def _covered(menu: CandidateShifts) -> np.ndarray:
    return np.asarray((menu.covers > 0).sum(axis=1) > 0).reshape(len(menu.teams), -1)


def missed_even_so(
    menu: CandidateShifts, targets: Sequence[Target], model: Model, ample: Sample
) -> str:
    """Empty if ample servers miss nothing."""
    target, spans = _first_miss(menu.model, targets, ample)
    if not target:
        return ""
    who = workplace(menu.teams[0]) if len(menu.teams) == 1 else " in each team"
    said = (
        f"The targets are unreachable: {target} is missed {when(menu.model, spans)} even with "
        f"{ample_count(menu)} on duty{who} whenever a shift is on offer."
    )
    if bare := [menu.stretches[n] for n in np.flatnonzero(~_covered(menu).any(axis=0))]:
        return f"{said} No shift covers the time {when(menu.model, bare)}: offer one that does."
    if ample_count(menu) == menu.shift_types.most:
        said += " A higher schedule.most would help."
    held_up = held_up_elsewhere(summarise(model, ample), menu.teams)
    return f"{said} {held_up}" if held_up else said


def missed_at_best(
    menu: CandidateShifts, targets: Sequence[Target], rota: Rota, sample: Sample
) -> str:
    """Of a rota that the limits on people keep from being better. Empty if it misses nothing."""
    target, spans = _first_miss(menu.model, targets, sample)
    hired = {
        kind: sum(n for n, h in zip(rota, menu.hires, strict=False) if h.kind == kind)
        for kind in menu.most_by_kind
    }
    full = [
        f"{kind.name!r} ({kind.most}{f', or {most} after shrinkage' * (most != kind.most)})"
        for kind, most in menu.most_by_kind.items()
        if hired[kind] >= most
    ]
    total = menu.on_duty(rota).reshape(len(menu.teams), -1).sum(axis=0)
    full += [f"[schedule] ({menu.shift_types.most})"] * (total.max() == menu.shift_types.most)
    if not target or not full:
        return ""
    return (
        f"The targets are unreachable: at best, {target} is missed {when(menu.model, spans)}. "
        f"It would help to raise `most` for {either(full)}, or to offer another shift that covers "
        "them."
    )


def _first_miss(
    model: Model, targets: Sequence[Target], sample: Sample
) -> tuple[Target | None, list[Span]]:
    for target in targets:
        if spans := sure_misses(model, sample, target):
            return target, spans
    return None, []


def when(model: Model, spans: Sequence[Span]) -> str:
    joined: list[Span] = []
    for start, end in spans:
        follows = joined and abs(joined[-1][1] - start) < 1e-9 * end
        joined.append((joined.pop()[0] if follows else start, end))
    more = [f"{len(joined) - _NAMED} more times"] * (len(joined) > _NAMED)
    return "from " + either([*(model.span(*span) for span in joined[:_NAMED]), *more], "and")
