"""Running replications, and keeping what they measured."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from attrs import Factory, define

from simulator.replication.draws import Block, Floats, blocks
from simulator.replication.engines import EngineName, load_engine
from simulator.replication.metrics import METRICS
from simulator.replication.tally import LOOKS, MEASURED, WAIT_BINS, Counts, metrics_of, new_tally
from simulator.scenario.scenario import Scenario


@define(eq=False)
class Sample:
    """The totals are whole numbers, so the order in which samples are merged does not matter."""

    rows: dict[int, list[float]] = Factory(dict)  # By replication: its customers, then METRICS.
    customers: int = 0
    waits: Counts = Factory(lambda: np.zeros(WAIT_BINS, np.int64))
    in_line: Counts = Factory(lambda: np.zeros(LOOKS, np.int64))
    in_shop: Counts = Factory(lambda: np.zeros(LOOKS, np.int64))

    def merge(self, other: "Sample") -> None:
        self.rows |= other.rows
        self.customers += other.customers
        self.waits += other.waits
        self.in_line += other.in_line
        self.in_shop += other.in_shop

    @property
    def measured(self) -> int:
        """The customers who arrived after the warm-up."""
        return int(sum(row[0] for row in self.rows.values()))

    def columns(self) -> dict[str, Floats]:
        """Each metric's values, in order of replication."""
        table = np.array([self.rows[replication] for replication in sorted(self.rows)])
        return dict(zip(METRICS, table.T[1:], strict=True))


def replicate(
    scenario: Scenario,
    replications: range,
    engine: EngineName,
    before_block: Callable[[int], None] | None = None,
) -> Sample:
    """``before_block`` is told how many customers come next, and may raise to stop the work."""
    settle, add_block = load_engine(engine, scenario.shared)

    def announced(source: Iterable[Block]) -> Iterator[Block]:
        for block in source:
            if before_block:
                before_block(len(block.arrival))
            yield block

    sample = Sample()
    for replication in replications:
        tally = new_tally(scenario.warmup, scenario.end, scenario.within)
        for block, outcomes in settle(scenario.desk, announced(blocks(scenario, replication))):
            add_block(tally, block, outcomes)
        sample.merge(
            Sample(
                {replication: [float(tally.sums[MEASURED]), *metrics_of(tally, scenario)]},
                int(tally.arrived.sum()),
                tally.waits,
                in_line=(tally.arrived - tally.stopped_waiting).cumsum()[:LOOKS],
                in_shop=(tally.arrived - tally.gone).cumsum()[:LOOKS],
            )
        )
    return sample
