"""From a seed to the text of a file, with its headers, order of columns, titles and totals."""

import csv
import io
from random import Random

from attrs import frozen

from tests.logs.rendering.formats import draw_formats
from tests.logs.rendering.languages import LANGUAGES, draw_words
from tests.logs.rendering.tables import KINDS
from tests.logs.rendering.truth import Figures

STYLES = ("English", "other language", "meaningless", "no header")


@frozen
class Rendering:
    """A file and the truth about it."""

    kind: str
    style: str
    text: str
    truth: Figures
    roles: list  # What each column holds.
    service_names: list  # The names by which a note could refer to the service columns.


def render(seed):
    """Return the file that this seed gives."""
    random = Random(seed)
    kind = random.choices(list(KINDS), (35, 12, 41, 12))[0]
    # The header of a grid is part of its data, so it always has a meaning.
    style = random.choices(STYLES, (1, 1, 0, 0) if kind == "grid" else (35, 35, 18, 12))[0]
    words = draw_words(random, random.choice(LANGUAGES[1:]) if style == "other language" else "en")
    formats = draw_formats(random)
    columns, truth = KINDS[kind](random, words, formats)
    if kind != "grid" and random.random() < 0.5:
        random.shuffle(columns)

    headers, units = _headers(random, style, words, formats, columns)
    rows = []
    if headers and random.random() < 0.2:
        rows += [[words["title"]], []]
    rows += [row for row in (headers, units) if row]
    rows += zip(*(column.cells for column in columns), strict=True)
    totals = [column.total for column in columns]
    if any(totals) and random.random() < 0.25:
        totals[totals.index("")] = words["total"]
        rows.append(totals)
    text = io.StringIO()
    delimiter = random.choice(",,,;\t|" if formats.decimal_mark == "." else ";;;\t|,")
    csv.writer(text, delimiter=delimiter, lineterminator=random.choice(("\n", "\r\n"))).writerows(
        rows
    )
    roles = [column.role for column in columns]
    names = headers or [f"column {number}" for number in range(1, len(columns) + 1)]
    services = [n for n, role in zip(names, roles, strict=True) if role in ("handle", "talk")]
    return Rendering(kind, style, text.getvalue(), truth, roles, services)


def _headers(random, style, words, formats, columns):
    """Return the row of headers and the row of units. Either may be empty."""
    if style == "no header":
        return [], []
    headers = [column.header for column in columns]
    if style == "meaningless":
        prefix = random.choice(("x", "V", "field_", "Col"))
        headers = [f"{prefix}{number}" for number in range(1, len(columns) + 1)]
    unit = words.get(formats.lengths)
    place = random.choice(("header", "header", "header", "row", "nowhere"))
    if not unit or place == "nowhere" or not any(column.is_length for column in columns):
        return headers, []
    units = [unit if column.is_length else "" for column in columns]
    if place == "row":
        return headers, units
    pairs = zip(headers, units, strict=True)
    return [f"{header} ({unit})" if unit else header for header, unit in pairs], []
