"""What a study found, as sentences and tables that any output can show."""

from collections.abc import Sequence

from attrs import evolve, frozen

from simulator.messages.message import Message, Wording

# A sentence that names a key, an option or a term of the command line is a message, so that another
# front can word it differently. Any other may be plain text.
Sentence = Message | str

TERMINAL_WORDING = Wording()


@frozen
class Miss:
    """A cell of a table whose figure fails a test, such as a target. It is shown with a cross."""

    text: str

    def __str__(self) -> str:
        return f"✗ {self.text}"


@frozen
class Table:
    """Rows of cells under a header. The first ``text_columns`` hold words, and the rest figures."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | Miss]]
    title: str = ""
    text_columns: int = 1
    marked_row: int | None = None  # This row is emphasised.
    spare_columns: int = 0  # A narrow terminal may leave out so many of the last columns.
    keys: Sequence[str] = ()  # Each row's name in targets and JSON, which only the terminal shows.
    needs_title: bool = False  # The title explains the cells, so even the terminal shows it.
    is_detail: bool = False  # The terminal leaves it out, and the page folds it away.
    is_grid: bool = False  # It has times against weekdays, and keeps that shape on a phone.
    is_wide: bool = False  # It keeps its shape on a phone too, in smaller type.


@frozen
class Findings:
    """An answer in one sentence, with ``more`` that belong beside it, and the tables behind it.

    ``notes`` say how the answer was reached, and ``warnings`` why it might mislead.
    """

    answer: Sentence
    tables: Sequence[Table] = ()
    more: Sequence[Sentence] = ()
    notes: Sequence[Sentence] = ()
    warnings: Sequence[Sentence] = ()

    def worded(self, wording: Wording) -> "Findings":
        """Return the same findings with every sentence as plain text."""
        return evolve(
            self,
            answer=wording.render(self.answer),
            more=list(map(wording.render, self.more)),
            notes=list(map(wording.render, self.notes)),
            warnings=list(map(wording.render, self.warnings)),
        )

    def with_notes(self, notes: Sequence[Sentence]) -> "Findings":
        """Return the same findings with further notes at the end."""
        return evolve(self, notes=[*self.notes, *notes])
