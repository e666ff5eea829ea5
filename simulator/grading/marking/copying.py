"""Copying a submission to a temporary folder, so that building and running never change it."""

import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from simulator.errors import InputError
from simulator.grading.marking.submissions import is_clutter, is_other_archive, is_zip
from simulator.grading.marking.unpacking import set_permissions, unpack
from simulator.messages.message import Message

_DOCUMENTS = (".doc", ".docx", ".html", ".jpg", ".md", ".odt", ".pdf", ".png", ".rtf", ".txt")


def working_copy(source: Path, temporary: Path, commands: Iterable[str]) -> Path:
    """Copy or unpack a submission into a temporary folder, and return the folder to run it in.

    Course sites and zip programs wrap the work in a folder, or put a zip file in one, perhaps
    beside a report. Such wrappers
    are passed over, unless one of the grader's ``commands`` has a path that starts with their name.
    Raise InputError, with the reason, if there is nothing to run.
    """
    folder = temporary / "submission"
    try:
        if source.is_dir():
            _copy_folder(source, folder)
        else:
            unpack(source, folder)
        commands = list(commands)
        folder = _within_wrappers(folder, commands)
        contents = [path for path in _contents(folder) if path.suffix.lower() not in _DOCUMENTS]
        if len(contents) == 1 and (is_zip(contents[0]) or is_other_archive(contents[0])):
            unpack(contents[0], temporary / "unpacked")
            folder = _within_wrappers(temporary / "unpacked", commands)
        if not _has_work(folder):
            raise InputError(Message("marking.empty"))
    except OSError as error:
        raise InputError(Message("marking.cannot_copy", reason=error.strerror or error)) from None
    return folder


def unopened_zips(folder: Path) -> list[str]:
    """Return the names of the zip files at the top of a working copy, which may be newer work."""
    return sorted(path.name for path in _contents(folder) if is_zip(path))


def _copy_folder(source: Path, target: Path) -> None:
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
                set_permissions(there / name, original.stat().st_mode)


def _raise(error: OSError) -> None:
    raise error


def _contents(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if not is_clutter(path.name)]


def _within_wrappers(folder: Path, commands: list[str]) -> Path:
    """Go down through folders that hold only one folder, until a command names that one."""
    while True:
        contents = _contents(folder)
        if len(contents) != 1 or not contents[0].is_dir() or contents[0].is_symlink():
            return folder
        # The name may start a path, as in src/main.py, or a module's name, as in levels.level3.
        name = re.escape(contents[0].name)
        as_path = rf"""(^|[\s"'=:;]|\./){name}($|[\s"'/\\:;])"""
        as_module = rf"-m\s*{name}\."
        if any(re.search(f"{as_path}|{as_module}", command) for command in commands):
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
