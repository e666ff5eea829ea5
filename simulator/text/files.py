"""Writing a file so that it appears whole or not at all.

The content goes to a draft, a hidden file in the same folder, which is renamed once it is complete.
Commands check their output paths first, so that a bad one does not waste a long run.
"""

import errno
import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import BinaryIO

from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.text.system import on_windows

_IN_USE = Message("text.file_in_use")
_READ_ONLY = Message("text.file_read_only")
_WRITABLE_BY_ANYONE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | Path] = ()) -> None:
    """Refuse an output that cannot be written, or would replace an input or another output."""
    taken = {os.path.realpath(path) for path in inputs}
    for name in outputs:
        if name is None:
            continue
        path = os.path.realpath(name)
        obstacle = Message("text.file_taken") if path in taken else _obstacle(name)
        if obstacle:
            raise InputError(Message("text.cannot_write", path=name, reason=obstacle))
        taken.add(path)


def _obstacle(name: str) -> Message | str | None:
    """Return why a file cannot be written, or None if it can.

    This finds out by trying, as permissions do not tell of read-only mounts, locks or long names.
    """
    if os.path.basename(name) in ("", ".", "..") or os.path.isdir(name):
        return Message("text.name_of_a_folder")
    if _is_device(name):
        return None
    try:
        if not os.stat(name).st_mode & _WRITABLE_BY_ANYONE:
            return _READ_ONLY
        open(name, "r+b").close()
    except FileNotFoundError:
        pass
    except NotADirectoryError:
        return Message("text.file_in_place_of_folder")
    except OSError as error:
        return _reason_for(error)
    draft = _draft_of(Path(os.path.realpath(name)))
    try:
        draft.touch()
        draft.unlink()
    except OSError as error:
        return Message("text.folder_unwritable", reason=error.strerror)
    return None


def make_folder(folder: Path, option: Option) -> None:
    """Make the folder that an option names, unless it is there, and check that it takes files."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            Message("text.cannot_make_folder", option=option, path=folder, reason=error.strerror)
        ) from None
    check_outputs([str(_draft_of(folder / "any"))])


def check_new(name: str) -> None:
    """Refuse to replace a file that the user may have edited."""
    if os.path.lexists(name):
        raise InputError(Message("text.already_exists", path=name))
    check_outputs([name])


def write_whole(name: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a file, which appears only once it is complete. Text is written as UTF-8."""
    if isinstance(content, str):
        content = content.encode(errors="backslashreplace")
    with drafted(name) as file:
        file.write(content)


@contextmanager
def drafted(name: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a draft to write to, which takes ``name`` when the block ends without an error."""
    path = Path(os.path.realpath(name))
    draft = None if _is_device(name) else _draft_of(path)  # A pipe must not be replaced.
    try:
        with open(draft or name, "wb") as file:
            yield file
        if draft:
            _put_in_place(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(name)) from None
    finally:
        if draft and os.path.lexists(draft):
            draft.unlink()


def _put_in_place(draft: Path, path: Path) -> None:
    """Rename a complete draft to its path, with the permissions of any file that it replaces."""
    try:
        if path.exists():
            if not path.stat().st_mode & stat.S_IWUSR and not os.access(path, os.W_OK):
                raise OSError(errno.EROFS, str(_READ_ONLY))
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        if not path.is_file():
            raise
        # The file was locked during the run. Keep the result under a numbered name.
        numbered = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
        unused = next(name for name in numbered if not os.path.lexists(name))
        draft.rename(unused)
        problem = Message("text.wrote_beside", reason=_reason_for(error), name=unused.name)
        raise OSError(error.errno, str(problem)) from None


def _draft_of(path: Path) -> Path:
    return path.with_name(f".waitline-{os.urandom(8).hex()}")


def _is_device(name: str | os.PathLike[str]) -> bool:
    """Return whether the name is that of something other than a file, such as a pipe."""
    return os.path.exists(name) and not os.path.isfile(name)


def _reason_for(error: OSError) -> Message | str | None:
    """Return the system's reason for an error. Windows calls a locked file a lack of permission."""
    if on_windows() and isinstance(error, PermissionError):
        return _IN_USE
    return error.strerror
