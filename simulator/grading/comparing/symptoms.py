"""What a program's wrong line means: what it did that it should not, or failed to do."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from simulator.core.events import Serve, ServerBack, ServerRest
from simulator.course.format import three_decimals
from simulator.grading.comparing.parsing import SUMMARY, ParsedLine, read_line
from simulator.grading.solution import LineContext
from simulator.grading.state import ShopState

_LOOK_AHEAD = 10_000
_DID = {
    "arrives": "arrives",
    "serve": "is served",
    "wait": "waits",
    "leaves": "leaves",
    "done": "is done",
}


class Symptom(NamedTuple):
    """Faults of one ``kind`` count as one. ``words`` tell this case."""

    kind: str
    words: str

    @property
    def whatever_the_order(self) -> bool:
        """Whether no order of simultaneous events would explain it."""
        return self.kind in ("served twice", "came back, not taken", "finished, not taken")


def symptom(wanted: Sequence[str], got: Sequence[str], index: int, moment: LineContext) -> Symptom:
    """The logs agree before ``index``, so the shop is as ``moment`` has it in both."""
    shop, wording = moment.shop, moment.shop.stage.wording
    ours, theirs = ([*log[index : index + _LOOK_AHEAD], ""] for log in (wanted, got))
    right, rest = read_line(ours[0], wording), [read_line(line, wording) for line in theirs]
    said = rest[0]
    if said is None and not SUMMARY(theirs[0]):
        if index >= len(got):
            return Symptom("ends early", "the rest is missing")
        return Symptom("wording", "this line is not worded as any line of the log should be")
    if right is None and said is None:
        return _in_statistics(ours[0], theirs[0])
    candidates = [
        *(_impossible(said, shop) if said else ()),
        *_never_taken(moment, [line for line in rest if line], whole=len(theirs) < _LOOK_AHEAD),
        *(_other_choice(right, said, shop) if right and said else ()),
    ]
    if candidates:
        return candidates[0]
    if right is None:
        return Symptom("extra", "events go on after the last customer has gone")
    who = f"customer {right.customer}" if right.customer is not None else f"server {right.counter}"
    did = _DID.get(right.verb, "rests" if right.verb == "rest" else "is back")
    same = (line for line in rest if line and line[::2] == right[::2])
    if (later := next(same, None)) is None:
        return Symptom(f"no {right.verb}", f"no line says that {who} {did}")
    if later.time == right.time:
        return Symptom("order", f"the line on which {who} {did} comes too late within its instant")
    return Symptom(f"time of {right.verb}", f"{who} {did} at {later.time}, not at {right.time}")


def _in_statistics(right: str, said: str) -> Symptom:
    ours, theirs = SUMMARY(right), SUMMARY(said)
    if not (ours and theirs):
        return Symptom("wording", "the statistics are not on the line where they belong")
    names = ("mean wait", "number served", "number who left")
    wrong = [name for n, name in enumerate(names, 1) if ours[n] != theirs[n]]
    return Symptom(wrong[0], f"every event is right, but not the {' or the '.join(wrong)}")


def _impossible(said: ParsedLine, shop: ShopState) -> Iterator[Symptom]:
    """What the shop, as it stands, does not allow."""
    who, counter = f"customer {said.customer}", said.counter or 0
    name, doing = shop.name(counter), shop.busy.get(counter)
    if said.verb == "serve":
        if said.customer in shop.served:
            yield Symptom("served twice", f"{who} is served twice")
        if isinstance(doing, Serve):
            pair = f"customer {doing.customer.number} is not done when it takes {who}"
            yield Symptom("serving two", f"{name} is serving two: {pair}")
        if isinstance(doing, ServerRest):
            until = three_decimals(doing.until)
            yield Symptom("resting", f"{name} serves {who} during a rest that lasts until {until}")
        line = list(shop.waiting[shop.line_of(counter)])
        if said.customer in line[len(shop.free_in(shop.line_of(counter))) :]:
            yield Symptom("overtakes", f"{who} is served ahead of customer {line[0]}")
    if said.verb == "wait" and len(shop.queued(counter)) >= shop.capacity:
        yield Symptom("full line", f"{who} joins {name}'s line, which is full")


def _never_taken(moment: LineContext, rest: list[ParsedLine], whole: bool) -> Iterator[Symptom]:
    event, shop = moment.event, moment.shop
    if not isinstance(event, Serve) or not (freed := shop.freed_by.get(event.server)):
        return
    number, now = event.customer.number, three_decimals(freed.time)
    taken = next((said for said in rest if (said.verb, said.customer) == ("serve", number)), None)
    if number in shop.waiting[shop.line_of(event.server)] and (
        taken.time != now if taken else whole
    ):
        how = "came back" if isinstance(freed, ServerBack) else "finished"
        took = (
            f"took customer {number} only at {taken.time}"
            if taken
            else f"never took customer {number}"
        )
        yield Symptom(f"{how}, not taken", f"{shop.name(event.server)} {how} at {now} and {took}")


def _other_choice(right: ParsedLine, said: ParsedLine, shop: ShopState) -> Iterator[Symptom]:
    if said.customer is None or (right.customer, right.time) != (said.customer, said.time):
        return
    who, (ours, theirs) = (
        f"customer {said.customer}",
        (shop.name(s.counter or 0) for s in (right, said)),
    )
    if right.greedy != said.greedy:
        yield Symptom("greedy mark", f"{who} is {'' if said.greedy else 'not '}marked as greedy")
    elif right.verb == said.verb == "wait":
        kind = "greedy choice" if right.greedy else "choice of line"
        yield Symptom(kind, f"{who} joins {theirs}'s line in place of {ours}'s")
    elif right.verb == said.verb and ours != theirs:
        yield Symptom("choice of server", f"{who} {_DID[said.verb]} at {theirs} in place of {ours}")
    elif right.verb == said.verb:
        yield Symptom("wording", "this line calls a server a self-check, or the reverse")
    elif right.verb == "serve" and said.verb in ("wait", "leaves"):
        yield Symptom("idle server", f"{who} {_DID[said.verb]} though {ours} is idle")
    elif (right.verb, said.verb) == ("wait", "leaves"):
        yield Symptom("room", f"{who} leaves though {ours}'s line has room")
