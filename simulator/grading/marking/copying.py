"""Copying a submission to a temporary folder, so that building and running never change it."""

import lzma
import os
import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

from simulator.errors import InputError
from simulator.grading.marking.submissions import is_clutter, is_other_archive, is_zip
from simulator.messages.message import Message
from simulator.text.decoding import MEGABYTE
from simulator.text.system import on_windows

MOST_UNPACKED_BYTES = 100 * MEGABYTE
MOST_UNPACKED_FILES = 10_000

_ENCRYPTED = 0x1  # The bit of a zip entry's flags that says so.
_UNIX_MODE_SHIFT = 16  # A zip entry keeps its Unix permissions in the upper half of its attributes.
_DAMAGED_ZIP = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    ValueError,
)


def working_copy(source: Path, temporary: Path, commands: Iterable[str]) -> Path:
    """Copy or unpack a submission into a temporary folder, and return the folder to run it in.

    Course sites and zip programs wrap the work in a folder, or put a zip file in one. Such wrappers
    are passed over, unless one of the grader's ``commands`` has a path that starts with their name.
    Raise InputError, with the reason, if there is nothing to run.
    """
    folder = temporary / "submission"
    try:
        if source.is_dir():
            copy_folder(source, folder)
        else:
            _unpack(source, folder)
        commands = list(commands)
        folder = _within_wrappers(folder, commands)
        contents = _contents(folder)
        if len(contents) == 1 and (is_zip(contents[0]) or is_other_archive(contents[0])):
            _unpack(contents[0], temporary / "unpacked")
            folder = _within_wrappers(temporary / "unpacked", commands)
        if not _has_work(folder):
            raise InputError(Message("marking.empty"))
    except OSError as error:
        raise InputError(Message("marking.cannot_copy", reason=error.strerror or error)) from None
    return folder


def copy_folder(source: Path, target: Path) -> None:
    """Copy a folder's files, and make the copies writable.

    A link is kept only if it leads to somewhere within the folder, and then leads into the copy.
    """
    source = source.resolve()
    for parent, folders, files in os.walk(source, onerror=_raise):
        here = Path(parent)
        there = target / here.relative_to(source)
        there.mkdir()
        if ".git" in folders:
            folders.remove(".git")
        for name in (*folders, *files):
            original = here / name
            if original.is_symlink():
                destination = Path(os.path.realpath(original))
                if destination.is_relative_to(source):
                    (there / name).symlink_to(os.path.relpath(destination, here))
            elif original.is_file():
                shutil.copy2(original, there / name)
                _permit(there / name, original.stat().st_mode)


def _raise(error: OSError) -> None:
    raise error


def _permit(path: Path, original_mode: int) -> None:
    """Let the owner read and write a file, and run it if the original could be run."""
    path.chmod(stat.S_IRUSR | stat.S_IWUSR | (original_mode & stat.S_IXUSR))


def _unpack(archive: Path, folder: Path) -> None:
    """Unpack a zip file into a new folder. Every entry becomes a plain file, and never a link."""
    if not is_zip(archive):
        raise InputError(Message("marking.not_a_zip", name=archive.name))
    folder.mkdir()
    try:
        with zipfile.ZipFile(archive) as packed:
            entries = packed.infolist()
            _check_entries(entries)
            for entry in entries:
                path = folder.joinpath(*_parts(entry))
                if entry.filename.endswith(("/", "\\")):
                    path.mkdir(parents=True, exist_ok=True)
                    continue
                path.parent.mkdir(parents=True, exist_ok=True)
                # zipfile stops at an entry's stated size, so the limit holds if that is a lie.
                with packed.open(entry) as content, open(path, "wb") as file:
                    shutil.copyfileobj(content, file)
                _permit(path, entry.external_attr >> _UNIX_MODE_SHIFT)
    except InputError:
        raise
    except _DAMAGED_ZIP as error:
        raise InputError(Message("marking.damaged_zip", reason=str(error))) from None


def _check_entries(entries: list[zipfile.ZipInfo]) -> None:
    """Refuse a zip file that is too large, needs a password, or would write outside its folder."""
    if len(entries) > MOST_UNPACKED_FILES:
        raise InputError(Message("marking.too_many_files", limit=MOST_UNPACKED_FILES))
    if sum(entry.file_size for entry in entries) > MOST_UNPACKED_BYTES:
        raise InputError(Message("marking.too_large", megabytes=MOST_UNPACKED_BYTES // MEGABYTE))
    for entry in entries:
        if entry.flag_bits & _ENCRYPTED:
            raise InputError(Message("marking.encrypted"))
        is_absolute = re.match(r"[/\\]|[A-Za-z]:", entry.filename)
        # Windows ignores the spaces at the end of a name, and reads a colon as a drive or a stream.
        goes_up = any(part.rstrip() == ".." for part in _parts(entry))
        if is_absolute or goes_up or (on_windows() and ":" in entry.filename):
            raise InputError(Message("marking.escapes", name=entry.filename))


def _parts(entry: zipfile.ZipInfo) -> list[str]:
    """Return the names in an entry's path. Some Windows tools separate them with backslashes."""
    return [part for part in re.split(r"[/\\]", entry.filename) if part]


def _contents(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if not is_clutter(path.name)]


def _within_wrappers(folder: Path, commands: list[str]) -> Path:
    """Go down through folders that hold only one folder, until a command names that one."""
    while True:
        contents = _contents(folder)
        if len(contents) != 1 or not contents[0].is_dir() or contents[0].is_symlink():
            return folder
        # The name may start a path, as in src/main.py, or a module's name, as in levels.level3.
        mention = rf"""(^|[\s"'=:;]|\./){re.escape(contents[0].name)}($|[\s"'/\\.:;])"""
        if any(re.search(mention, command) for command in commands):
            return folder
        folder = contents[0]


def _has_work(folder: Path) -> bool:
    """Return whether there is a file under the folder that is neither empty nor clutter."""
    return any(
        path.is_file()
        and path.stat().st_size
        and not any(map(is_clutter, path.relative_to(folder).parts))
        for path in folder.rglob("*")
    )
