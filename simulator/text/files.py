"""Writing a file so that it appears whole or not at all."""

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
from simulator.text.system import on_windows

_IN_USE = "it is open in another program, such as Excel"


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | Path] = ()) -> None:
    """Refuse, before any long work, a path that cannot be written or that would lose a file."""
    taken = {os.path.realpath(path) for path in inputs}
    for name in outputs:
        if name is None:
            continue
        if (path := os.path.realpath(name)) in taken:
            raise InputError(f"cannot write {name}: this command already reads or writes that file")
        if obstacle := _obstacle(name):
            raise InputError(f"cannot write {name}: {obstacle}")
        taken.add(path)


def _obstacle(name: str) -> str | None:
    """Found by trying, as permissions do not tell of read-only mounts, locks or long names."""
    if os.path.basename(name) in ("", ".", "..") or os.path.isdir(name):
        return "that is a folder's name; give a file's"
    if _is_device(name):
        return None
    try:
        if not os.stat(name).st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
            return "the file is read-only"
        open(name, "r+b").close()
    except FileNotFoundError:
        pass
    except NotADirectoryError:
        return "a file stands where its folder should be"
    except OSError as error:
        return _IN_USE if _is_locked(error) else error.strerror
    draft = _draft_of(Path(os.path.realpath(name)))
    try:
        draft.touch()
        draft.unlink()
    except OSError as error:
        return f"its folder is missing or read-only ({error.strerror})"
    return None


def check_new(name: str) -> None:
    """Refuse to replace a file that the user may have edited."""
    if os.path.lexists(name):
        raise InputError(f"{name} already exists, and is left as it is; choose another name")
    check_outputs([name])


def write_whole(name: str | os.PathLike[str], content: str | bytes) -> None:
    with drafted(name) as file:
        file.write(
            content.encode(errors="backslashreplace") if isinstance(content, str) else content
        )


@contextmanager
def drafted(name: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file to write to, which takes the name only once it is complete."""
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
    try:
        if path.exists():
            if not path.stat().st_mode & stat.S_IWUSR and not os.access(path, os.W_OK):
                raise OSError(errno.EROFS, "the file is read-only")
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        if not path.is_file():
            raise
        # It was locked while we worked. The result is worth more than its name.
        names = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
        other = draft.rename(next(one for one in names if not os.path.lexists(one)))
        cause = _IN_USE if _is_locked(error) else error.strerror
        raise OSError(error.errno, f"{cause}; wrote {other.name} beside it instead") from None


def _draft_of(path: Path) -> Path:
    return path.with_name(f".waitline-{os.urandom(8).hex()}")


def _is_device(name: str | os.PathLike[str]) -> bool:
    return os.path.exists(name) and not os.path.isfile(name)


def _is_locked(error: OSError) -> bool:
    return on_windows() and isinstance(error, PermissionError)
