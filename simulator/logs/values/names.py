"""The names of weekdays and months in several languages, in full or cut short."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from simulator.logs.values.cells import is_missing
from simulator.text.times import weekday_in

# Each language's names, without accents. A week starts on Monday.
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "segunda-feira terca-feira quarta-feira quinta-feira sexta-feira sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "mandag tisdag onsdag torsdag fredag lordag sondag",
    "mandag tirsdag onsdag torsdag fredag lørdag søndag",
    "poniedziałek wtorek sroda czwartek piatek sobota niedziela",
    "pazartesi salı carsamba persembe cuma cumartesi pazar",
    "pn wt sr cz pt sb nd",
    "pon wt sr czw pt sob niedz",
    "pzt sal car per cum cmt paz",
    "senin selasa rabu kamis jumat sabtu minggu",
    "понедельник вторник среда четверг пятница суббота воскресенье",
    "пн вт ср чт пт сб вс",
    "星期一 星期二 星期三 星期四 星期五 星期六 星期日",
    "周一 周二 周三 周四 周五 周六 周日",
)
_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari maret april mei juni juli agustus september oktober november desember",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    "jan feb mrz apr maj jun jul aug sep okt nov dez",
    "jan feb mrt apr mei jun jul aug sep okt nov dec",
)
_SHORTEST_WEEKDAY = 2
_SHORTEST_MONTH = 3


def _plain(name: object) -> str:
    """Return a name without case, accents or a final point."""
    text = unicodedata.normalize("NFD", str(name).strip().lower().removesuffix("."))
    return "".join(character for character in text if not unicodedata.combining(character))


def _place_in(language: str, word: str, shortest: int) -> int | None:
    """Return the index of the one name in a language that a word is, or is the start of."""
    names = _plain(language).split()
    if word in names:
        return names.index(word)
    places = [place for place, name in enumerate(names) if name.startswith(word)]
    return places[0] if len(places) == 1 and len(word) >= shortest else None


def weekdays_of(labels: Sequence[object]) -> list[int | None] | None:
    """Return each label's weekday, where Monday is 0, or None if they are not all weekdays.

    A blank label gives None. One language must fit all the others, as `ma` is Monday in Dutch and
    Tuesday in French.
    """
    named = [label for label in labels if not is_missing(label)]
    if all(weekday_in(label) is not None for label in named):
        return list(map(weekday_in, labels))
    if len({_plain(label) for label in named}) < 2 and len(str(named[0])) <= _SHORTEST_WEEKDAY:
        return None  # Two letters by themselves could be anything.
    for language in _WEEKDAYS:
        if all(_weekday_in(language, label) is not None for label in named):
            return [_weekday_in(language, label) for label in labels]
    return None


@lru_cache(maxsize=4096)
def _weekday_in(language: str, label: object) -> int | None:
    return _place_in(language, _plain(label), _SHORTEST_WEEKDAY)


@lru_cache(maxsize=4096)
def is_weekday(label: object) -> bool:
    """Return whether a label names a weekday in some language."""
    if not isinstance(label, str) or not label[:1].isalpha():
        return False
    is_foreign = any(_weekday_in(language, label) is not None for language in _WEEKDAYS)
    return is_foreign or weekday_in(label) is not None


@lru_cache(maxsize=4096)
def month_in(name: str) -> int | None:
    """Return the number, from 1, of the month that a word names."""
    word = _plain(name)
    places = (_place_in(language, word, _SHORTEST_MONTH) for language in _MONTHS)
    return next((place + 1 for place in places if place is not None), None)
