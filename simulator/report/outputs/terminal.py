"""Showing findings on the terminal. Warnings go to standard error, and the rest to the output."""

import textwrap

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from simulator.messages.message import Wording
from simulator.report.findings import TERMINAL_WORDING, Findings, Sentence, Table
from simulator.text.console import printable, tell

_COLUMN_GAP = 2
_PROSE_WIDTH = 96
_UNLIMITED_WIDTH = 400  # In a file or a pipe, a row of a table stays on one line.


def show(findings: Findings, wording: Wording = TERMINAL_WORDING) -> None:
    """Print the findings, but for the tables that are only detail."""
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = _UNLIMITED_WIDTH
    prose_width = min(console.width, _PROSE_WIDTH)

    def say(sentence: Sentence, style: str = "") -> None:
        console.print(Text(_wrapped(wording.render(sentence), prose_width), style=style))

    # Captured and printed, so that a closed pipe or a full disk ends as in every other command.
    with console.capture() as captured:
        say(findings.answer, style="bold")
        for sentence in findings.more:
            say(sentence)
        for table in findings.tables:
            if not table.is_detail:
                console.print()
                if table.needs_title:
                    console.print(Text(table.title))
                console.print(_drawn(table, console.width))
        if findings.notes:
            console.print()
        for note in findings.notes:
            say(note)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()), flush=True)
    warn(findings, wording, prose_width)


def warn(
    findings: Findings, wording: Wording = TERMINAL_WORDING, width: int = _PROSE_WIDTH
) -> None:
    """Print only the warnings of some findings."""
    for warning in findings.warnings:
        tell(_wrapped(f"Warning: {wording.render(warning)}", width))


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill(printable(text), width, break_on_hyphens=False, break_long_words=False)


def _drawn(table: Table, width: int) -> RichTable:
    """Lay a table out, leaving out as many of its spare columns as do not fit."""
    header = list(table.header)
    rows = [list(map(str, row)) for row in table.rows]
    essential = len(header) - table.spare_columns
    if table.keys:
        header.append("name")
        rows = [[*row, key] for row, key in zip(rows, table.keys, strict=True)]
    widths = [max(map(len, cells)) + _COLUMN_GAP for cells in zip(header, *rows, strict=True)]
    shown = len(widths)
    while shown > essential and sum(widths[:shown]) - _COLUMN_GAP > width:
        shown -= 1

    drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(header[:shown]):
        drawn.add_column(
            Text(printable(heading)),
            justify="left" if index < table.text_columns else "right",
            overflow="fold",  # No figure is ever cut short.
        )
    for index, row in enumerate(rows):
        cells = (Text(printable(cell)) for cell in row[:shown])
        drawn.add_row(*cells, style="bold" if index == table.marked_row else None)
    return drawn
