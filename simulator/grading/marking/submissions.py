"""Finding the submissions in a class's folder. Each is a subfolder or a zip file."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.console import printable

# A file of one of these kinds is surely someone's work, so it gets a row though it cannot be run.
_OTHER_ARCHIVES = (".7z", ".bz2", ".gz", ".rar", ".tar", ".tgz", ".xz")
_SYSTEM_NAMES = ("__MACOSX", "__pycache__", "desktop.ini", "Thumbs.db")


@frozen
class Submission:
    """One student's work, and the name that it goes by in every output."""

    name: str
    path: Path


def find_submissions(folder: Path, leave_out: Iterable[Path]) -> tuple[list[Submission], list[str]]:
    """Return the submissions in order of name, and the names of the loose files beside them.

    ``leave_out`` has the grader's own files and folders, such as that of the cases.
    """
    try:
        entries = [entry for entry in folder.iterdir() if not is_clutter(entry.name)]
    except NotADirectoryError:
        raise InputError(Message("marking.not_a_folder", path=folder)) from None
    except OSError as error:
        raise InputError(Message("text.cannot_read", name=folder, reason=error.strerror)) from None
    own = {path.resolve() for path in leave_out}
    entries = [entry for entry in entries if entry.resolve() not in own]
    entries.sort(key=lambda entry: (entry.name.casefold(), entry.name))
    work = [entry for entry in entries if _is_submission(entry)]
    if not work:
        raise InputError(Message("marking.no_submissions", path=folder))
    uses = Counter(name for entry in work for name in {_short_name(entry), entry.name})
    submissions = []
    for entry in work:
        name = _short_name(entry) if uses[_short_name(entry)] == 1 else entry.name
        submissions.append(Submission(printable(name), entry))
    return submissions, [entry.name for entry in entries if not _is_submission(entry)]


def handed_in_twice(submissions: Sequence[Submission]) -> list[str]:
    """Return the names of the folders that have a zip file of the same name beside them."""
    zipped = {one.path.stem for one in submissions if is_zip(one.path)}
    return [one.name for one in submissions if one.path.name in zipped and one.path.is_dir()]


def is_clutter(name: str) -> bool:
    """Return whether a file or folder is hidden, or is one that a system adds by itself."""
    return name.startswith(".") or name in _SYSTEM_NAMES


def is_zip(path: Path) -> bool:
    """Return whether a path is that of a file that is named as a zip file."""
    return path.suffix.lower() == ".zip" and path.is_file()


def is_other_archive(path: Path) -> bool:
    """Return whether a path is that of an archive of a kind that Waitline does not unpack."""
    return path.suffix.lower() in _OTHER_ARCHIVES and path.is_file()


def _is_submission(entry: Path) -> bool:
    return entry.is_dir() or is_zip(entry) or is_other_archive(entry)


def _short_name(entry: Path) -> str:
    return entry.stem if is_zip(entry) else entry.name
