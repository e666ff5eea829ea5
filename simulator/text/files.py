"""Writing a file so that it appears whole or not at all."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from simulator.core.errors import InputError


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | Path] = ()) -> None:
    """Refuse, before any long work, a path that cannot be written or that would lose a file."""
    taken = {os.path.realpath(path) for path in inputs}
    for name in outputs:
        if name is None:
            continue
        path = Path(os.path.realpath(name))
        if str(path) in taken:
            raise InputError(f"cannot write {name}: this command already reads or writes that file")
        if path.is_dir():
            raise InputError(f"cannot write {name}: it is a folder")
        if not path.exists() and not os.access(path.parent, os.W_OK):
            raise InputError(f"cannot write {name}: its folder is missing or read-only")
        taken.add(str(path))


def check_new(name: str) -> None:
    """Refuse to replace a file that the user may have edited."""
    if os.path.lexists(name):
        raise InputError(f"{name} already exists, and is left as it is; choose another name")
    check_outputs([name])


def write_whole(name: str | Path, content: str | bytes) -> None:
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if os.path.exists(name) and not os.path.isfile(name):
        Path(name).write_bytes(data)  # A pipe or a device must not be replaced.
        return
    path = Path(os.path.realpath(name))
    draft = path.with_name(f".waitline-{os.urandom(8).hex()}")
    try:
        draft.write_bytes(data)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(name)) from None
    finally:
        draft.unlink(missing_ok=True)
