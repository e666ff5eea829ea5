"""Cells that hold no value, such as blanks, errors and the word Total, and other plain words."""

import re
from collections.abc import Iterable

YES = frozenset(("y", "yes", "true", "t", "ja", "oui", "si", "sí", "sim", "ya", "да", "1", "1.0"))
NO = frozenset(("n", "no", "false", "f", "nein", "nee", "non", "não", "tidak", "нет", "0", "0.0"))

_MISSING = frozenset(
    ("", "na", "n/a", "#n/a", "nan", "nat", "null", "\\n", "none", "-", "--", "–", "—", "?")
)
_ERROR = re.compile(r"#(div/0!|value!|ref!|name\?|num!|null!|spill!|calc!|#+)").fullmatch
_TOTAL = re.compile(
    r"(\w+ )?((sub|grand )?total[es]?|totaal|totalt|totaux|sum|summe|suma|somme|soma|gesamt\w*|"
    r"insgesamt|razem|toplam|jumlah|итого|всего|合计|总计|合計|합계|average|avg|mean|promedio|"
    r"moyenne|durchschnitt|all)( \w+)?:?"
).fullmatch
_CLOSED = re.compile(
    r"closed?|shut|(bank |public )?holiday|off|x|geschlossen|zu|ferm[ée]|cerrado|fechado|chiuso|"
    r"gesloten|stängt|lukket|zamknięte|kapalı|tutup|libur|закрыто|休(み|業|息)?"
).fullmatch
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([\s'’][0-9]{3})+([.,][0-9]+)?").fullmatch
_LONGEST_WORD = 40


def word_of(cell: object) -> str:
    """Return a cell's text without case, and with single spaces, so that words can be compared."""
    return " ".join(str(cell).casefold().split())


def is_missing(cell: object) -> bool:
    """Return whether a cell is blank, or says that it has no value."""
    return isinstance(cell, str) and cell.strip().lower() in _MISSING


def is_error(cell: object) -> bool:
    """Return whether a cell holds one of a spreadsheet's errors, such as #DIV/0!."""
    return isinstance(cell, str) and bool(_ERROR(cell.strip().lower()))


def is_total(cell: object) -> bool:
    """Return whether a cell labels a total or an average, as `Grand total` does."""
    return isinstance(cell, str) and bool(_TOTAL(word_of(cell[:_LONGEST_WORD])))


def is_closed(cell: object) -> bool:
    """Return whether a cell says that the desk was closed."""
    return isinstance(cell, str) and bool(_CLOSED(word_of(cell[:_LONGEST_WORD])))


def without_spaces(text: str) -> str:
    """Return a number such as `210 000` or `210'000` without what separates its thousands."""
    return re.sub(r"[\s'’]", "", text) if _GROUPED(text) else text


def filled(cells: Iterable[object]) -> list[object]:
    """Return the cells that hold a value, without their outer spaces."""
    kept = (cell for cell in cells if not is_missing(cell) and not is_error(cell))
    return [cell.strip() if isinstance(cell, str) else cell for cell in kept]


def are_flags(cells: Iterable[object]) -> bool:
    """Return whether every value among the cells is a yes or a no, or a 1 or a 0."""
    return set(map(word_of, filled(cells))) <= YES | NO
