"""Saying what a program's wrong line means: what it did that it should not, or failed to do.

Throughout, ``right`` is the expected line and ``said`` is the program's line in its place.
"""

from collections.abc import Sequence
from typing import NamedTuple

from simulator.core.events import Serve, ServerBack, ServerRest
from simulator.course.format import three_decimals
from simulator.grading.comparing.parsing import SUMMARY, ParsedLine, read_line
from simulator.grading.solution import LineContext
from simulator.grading.state import ShopState

_LOOK_AHEAD = 10_000  # How many of the program's lines are searched for an event that it missed.
_DID = {
    "arrives": "arrives",
    "serve": "is served",
    "wait": "waits",
    "leaves": "leaves",
    "done": "is done",
    "rest": "rests",
    "back": "is back",
}


class Symptom(NamedTuple):
    """A mistake that shows in a log. Those of one ``kind`` count as one fault.

    ``words`` describe this instance of it.
    """

    kind: str
    words: str

    @property
    def is_wrong_in_any_order(self) -> bool:
        """Return whether no order of simultaneous events would explain this symptom."""
        return self.kind in ("served twice", "came back, not taken", "finished, not taken")


def symptom(wanted: Sequence[str], got: Sequence[str], index: int, context: LineContext) -> Symptom:
    """Return the most telling symptom of the program's line at ``index``.

    The logs agree before that line, so in both the shop is as ``context`` has it.
    """
    shop = context.shop
    wording = shop.stage.wording
    right_text = wanted[index] if index < len(wanted) else ""
    remaining = [*got[index : index + _LOOK_AHEAD], ""]  # The last item stands for the log's end.
    right = read_line(right_text, wording)
    said = read_line(remaining[0], wording)
    if said is None and not SUMMARY(remaining[0]):
        if index >= len(got):
            return Symptom("ends early", "the rest is missing")
        return Symptom("wording", "this line is not worded as any line of the log should be")
    if right is None and said is None:
        return _in_statistics(right_text, remaining[0])

    later_events = [parsed for line in remaining if (parsed := read_line(line, wording))]
    if said and (found := _impossible(said, shop)):
        return found
    if found := _never_taken(context, later_events, reaches_end=len(remaining) < _LOOK_AHEAD):
        return found
    if right is None:
        return Symptom("extra", "events go on after the last customer has gone")
    if said and (found := _other_choice(right, said, shop)):
        return found
    return _missing_or_mistimed(right, later_events)


def _missing_or_mistimed(right: ParsedLine, later_events: list[ParsedLine]) -> Symptom:
    """Return whether the expected event comes later in the program's log, or never."""
    who = f"server {right.counter}" if right.customer is None else f"customer {right.customer}"
    did = _DID[right.verb]
    for later in later_events:
        if (later.verb, later.customer, later.greedy) != (right.verb, right.customer, right.greedy):
            continue
        if later.time == right.time:
            return Symptom(
                "order", f"the line on which {who} {did} comes too late within its instant"
            )
        return Symptom(f"time of {right.verb}", f"{who} {did} at {later.time}, not at {right.time}")
    return Symptom(f"no {right.verb}", f"no line says that {who} {did}")


def _in_statistics(right: str, said: str) -> Symptom:
    """Return the symptom of a log whose events are all right, but whose last line is not."""
    ours, theirs = SUMMARY(right), SUMMARY(said)
    if not (ours and theirs):
        return Symptom("wording", "the statistics are not on the line where they belong")
    names = ("mean wait", "number served", "number who left")
    wrong = [name for n, name in enumerate(names, 1) if ours[n] != theirs[n]]
    return Symptom(wrong[0], f"every event is right, but not the {' or the '.join(wrong)}")


def _impossible(said: ParsedLine, shop: ShopState) -> Symptom | None:
    """Return the symptom of a line that the shop, as it stands, does not allow."""
    who = f"customer {said.customer}"
    counter = said.counter or 0
    name = shop.name(counter)
    if said.verb == "serve":
        doing = shop.busy.get(counter)
        if said.customer in shop.served:
            return Symptom("served twice", f"{who} is served twice")
        if isinstance(doing, Serve):
            pair = f"customer {doing.customer.number} is not done when it takes {who}"
            return Symptom("serving two", f"{name} is serving two: {pair}")
        if isinstance(doing, ServerRest):
            until = three_decimals(doing.until)
            return Symptom("resting", f"{name} serves {who} during a rest that lasts until {until}")
        line = shop.line_of(counter)
        if said.customer in shop.queued(line):
            head = next(iter(shop.waiting[line]))
            return Symptom("overtakes", f"{who} is served ahead of customer {head}")
    if said.verb == "wait" and len(shop.queued(counter)) >= shop.capacity:
        return Symptom("full line", f"{who} joins {name}'s line, which is full")
    return None


def _never_taken(
    context: LineContext, later_events: list[ParsedLine], reaches_end: bool
) -> Symptom | None:
    """Return the symptom of a server that came free and did not take the next customer at once.

    ``reaches_end`` says whether ``later_events`` go on to the end of the program's log.
    """
    event, shop = context.event, context.shop
    if not isinstance(event, Serve) or event.server not in shop.freed_by:
        return None
    number = event.customer.number
    if number not in shop.waiting[shop.line_of(event.server)]:
        return None
    freed = shop.freed_by[event.server]
    now = three_decimals(freed.time)
    serves = (line for line in later_events if line.verb == "serve" and line.customer == number)
    taken = next(serves, None)
    if taken and taken.time != now:
        took = f"took customer {number} only at {taken.time}"
    elif taken is None and reaches_end:
        took = f"never took customer {number}"
    else:
        return None
    how = "came back" if isinstance(freed, ServerBack) else "finished"
    return Symptom(f"{how}, not taken", f"{shop.name(event.server)} {how} at {now} and {took}")


def _other_choice(right: ParsedLine, said: ParsedLine, shop: ShopState) -> Symptom | None:
    """Return the symptom of a line with the right customer and time, but the wrong outcome."""
    if said.customer is None or (right.customer, right.time) != (said.customer, said.time):
        return None
    who = f"customer {said.customer}"
    did = _DID[said.verb]
    proper = shop.name(right.counter or 0)
    chosen = shop.name(said.counter or 0)
    if right.greedy != said.greedy:
        marked = "marked" if said.greedy else "not marked"
        return Symptom("greedy mark", f"{who} is {marked} as greedy")
    if right.verb == said.verb == "wait":
        kind = "greedy choice" if right.greedy else "choice of line"
        return Symptom(kind, f"{who} joins {chosen}'s line in place of {proper}'s")
    if right.verb == said.verb and proper != chosen:
        return Symptom("choice of server", f"{who} {did} at {chosen} in place of {proper}")
    if right.verb == said.verb:
        return Symptom("wording", "this line calls a server a self-check, or the reverse")
    if right.verb == "serve" and said.verb in ("wait", "leaves"):
        return Symptom("idle server", f"{who} {did} though {proper} is idle")
    if right.verb == "wait" and said.verb == "leaves":
        return Symptom("room", f"{who} leaves though {proper}'s line has room")
    return None
