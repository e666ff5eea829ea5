"""The table of the course's editions: the input of each stage, and the wording of the log.

To add an edition, add an entry to ``EDITIONS``.
"""

from simulator.course.edition import Edition, StageForm
from simulator.course.layouts import (
    ARRIVAL,
    ARRIVAL_RATE,
    CAPACITY,
    COUNT,
    GREEDY_CHANCE,
    ID,
    LISTED_SERVICE,
    REST,
    REST_CHANCE,
    REST_RATE,
    SEED,
    SELF_CHECKS,
    SERVERS,
    SERVICE,
    SERVICE_RATE,
)
from simulator.course.log import LogWording

_RATES = (ARRIVAL_RATE, SERVICE_RATE)
_RESTS = (REST_RATE, REST_CHANCE)

# The five stages of the editions that draw every time at random.
_SEEDED = (
    StageForm((SEED, SERVERS, COUNT, *_RATES)),
    StageForm((SEED, SERVERS, CAPACITY, COUNT, *_RATES)),
    StageForm((SEED, SERVERS, CAPACITY, COUNT, *_RATES, *_RESTS)),
    StageForm((SEED, SERVERS, SELF_CHECKS, CAPACITY, COUNT, *_RATES, *_RESTS)),
    StageForm((SEED, SERVERS, SELF_CHECKS, CAPACITY, COUNT, *_RATES, *_RESTS, GREEDY_CHANCE)),
)
# The one stage of the editions whose customers have ids of their own.
_WITH_IDS = (StageForm((SERVERS, CAPACITY, COUNT), (ID, ARRIVAL), LISTED_SERVICE),)

_SERVED = LogWording(serve="served by {}", wait="waits to be served by {}")
_WITH_RESTS = _SERVED._replace(rests=True)
_CUSTOMER = LogWording(customer="customer ", done="done")

# Until self-checks come in at stage 4, the logs of 2019 give a server's number alone.
_EARLY_2019 = tuple(form._replace(wording=_WITH_RESTS._replace(server="")) for form in _SEEDED[:3])

EDITIONS = {
    edition.name: edition
    for edition in (
        Edition(
            "2019",
            (*_EARLY_2019, *_SEEDED[3:]),
            _WITH_RESTS,
            own_lines=True,
        ),
        Edition("2020", _SEEDED, _SERVED),
        Edition(
            "2021-self-check",
            (
                StageForm((SERVERS,), (ARRIVAL,)),
                StageForm((SERVERS, CAPACITY), (ARRIVAL, SERVICE)),
                StageForm((SERVERS, CAPACITY, COUNT), (ARRIVAL, SERVICE), REST),
                StageForm((SERVERS, SELF_CHECKS, CAPACITY, COUNT), (ARRIVAL, SERVICE), REST),
                _SEEDED[4],
            ),
            LogWording(),
        ),
        Edition(
            "2022",
            (
                StageForm((SERVERS,), (ARRIVAL,)),
                StageForm((SERVERS, COUNT), (ARRIVAL,), LISTED_SERVICE),
                StageForm((SERVERS, CAPACITY, COUNT), (ARRIVAL,), LISTED_SERVICE),
                StageForm((SERVERS, CAPACITY, COUNT, REST_CHANCE), (ARRIVAL,), LISTED_SERVICE),
                StageForm(
                    (SERVERS, SELF_CHECKS, CAPACITY, COUNT, REST_CHANCE), (ARRIVAL,), LISTED_SERVICE
                ),
            ),
            LogWording(server=""),
            lowest_self_check=True,
        ),
        Edition(
            "2023",
            (
                StageForm((SERVERS, CAPACITY), (ARRIVAL,)),
                StageForm((SERVERS, SELF_CHECKS, CAPACITY, REST_CHANCE), (ARRIVAL,)),
            ),
            LogWording(server=""),
            lowest_self_check=True,
        ),
        Edition("2024", _WITH_IDS, _CUSTOMER),
        Edition("2025", _WITH_IDS, _CUSTOMER._replace(gap="\n")),
    )
}
