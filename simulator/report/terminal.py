"""Findings on the terminal."""

import textwrap

from attrs import evolve
from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from simulator.report.findings import Findings, Table
from simulator.text.console import printable, tell

_GAP = 2
_PROSE_WIDTH = 96
_UNLIMITED_WIDTH = 400  # In a file or a pipe, a row stays on one line.


def show(findings: Findings) -> None:
    console = Console(highlight=False)
    width = min(console.width, _PROSE_WIDTH) if console.is_terminal else _PROSE_WIDTH
    if not console.is_terminal:
        console.width = _UNLIMITED_WIDTH
    # Captured and printed, so that a closed pipe or a full disk ends as in every other command.
    with console.capture() as captured:
        console.print(Text(_wrapped(findings.answer, width), style="bold"))
        for sentence in findings.more:
            console.print(Text(_wrapped(sentence, width)))
        for table in (table for table in findings.tables if not table.is_detail):
            console.print()
            if "(" in table.title or table.is_grid:
                console.print(Text(table.title))
            console.print(_rich(table, console.width))
        if findings.notes:
            console.print()
        for note in findings.notes:
            console.print(Text(_wrapped(note, width)))
    print("\n".join(line.rstrip() for line in captured.get().splitlines()), flush=True)
    warn(findings, width)


def warn(findings: Findings, width: int = _PROSE_WIDTH) -> None:
    for warning in findings.warnings:
        tell(_wrapped(f"Warning: {warning}", width))


def _wrapped(text: str, width: int) -> str:
    return textwrap.fill(printable(text), width, break_on_hyphens=False, break_long_words=False)


def _rich(table: Table, width: int) -> RichTable:
    if table.keys:
        rows = [[*row, key] for row, key in zip(table.rows, table.keys, strict=True)]
        spare = table.spare_columns + 1
        table = evolve(table, header=[*table.header, "name"], rows=rows, spare_columns=spare)
    widths = [max(map(len, cells)) + _GAP for cells in zip(table.header, *table.rows, strict=True)]
    shown = len(widths)
    while sum(widths[:shown]) - _GAP > width and shown > len(widths) - table.spare_columns:
        shown -= 1
    drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, title in enumerate(table.header[:shown]):
        # Folded, so that no figure is ever cut short.
        is_text = index < table.text_columns
        drawn.add_column(
            Text(printable(title)), justify="left" if is_text else "right", overflow="fold"
        )
    for index, row in enumerate(table.rows):
        cells = (Text(printable(cell)) for cell in row[:shown])
        drawn.add_row(*cells, style="bold" if index == table.marked_row else None)
    return drawn
