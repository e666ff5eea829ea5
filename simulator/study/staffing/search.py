"""Checking a staffing question, and handing it to the search for one team or for several."""

from collections.abc import Iterable

from simulator.errors import require_whole
from simulator.messages.message import Message
from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.study.limits import DEFAULT_CAP, DEFAULT_CAP_VISITS, FEWEST_REPLICATIONS
from simulator.study.staffing.mix import MixSearch
from simulator.study.staffing.one_team import OneTeamSearch
from simulator.study.staffing.result import StaffingQuestion, StaffingResult
from simulator.study.staffing.shrinkage import checked_shrinkage
from simulator.study.staffing.teams import teams_to_size
from simulator.study.staffing.trials import Trials
from simulator.study.targets.of_plan import with_options
from simulator.study.targets.parsing import parse_targets
from simulator.workers.runner import Runner


def staff_on(
    model: Model,
    texts: str | Iterable[str] | None,
    runner: Runner,
    cap: int | None = None,
    every_interval: bool = False,
    shrinkage: float | None = None,
    names: str | Iterable[str] | None = None,
) -> StaffingResult:
    """Find the head counts that meet the targets in ``texts``.

    ``names`` are the stations or teams to size, by default the bottleneck. ``cap`` is the most
    replications to spend on a count that is too close to call. The model's plan has the defaults.
    """
    model = with_options(model, texts, shrinkage, names)
    texts, names = model.plan.targets, model.plan.staff
    shrinkage = checked_shrinkage(model.plan.shrinkage)
    model, targets = parse_targets(texts, model, "each interval" if every_interval else "overall")
    teams = tuple(teams_to_size(model, names, targets))
    if cap is None:
        cap = _default_cap(model)
    require_whole(Message("study.max_replications"), cap, 2, MAX_REPLICATIONS)
    question = StaffingQuestion(model, teams, targets, shrinkage, cap)
    trials = Trials(question, runner)
    if len(teams) > 1:
        return MixSearch(question, trials).run()
    return OneTeamSearch(question, trials).run()


def _default_cap(model: Model) -> int:
    affordable = int(DEFAULT_CAP_VISITS / max(model.expected_visits, 1))
    return max(min(DEFAULT_CAP, affordable), model.replications, FEWEST_REPLICATIONS)
