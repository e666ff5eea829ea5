"""Unpacking a zip file within limits, and never outside its folder."""

import lzma
import re
import shutil
import stat
import zipfile
import zlib
from pathlib import Path

from simulator.errors import InputError
from simulator.grading.marking.submissions import is_zip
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


def set_permissions(path: Path, original_mode: int) -> None:
    """Let the owner read and write a file, and run it if the original could be run."""
    path.chmod(stat.S_IRUSR | stat.S_IWUSR | (original_mode & stat.S_IXUSR))


def unpack(archive: Path, folder: Path) -> None:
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
                set_permissions(path, entry.external_attr >> _UNIX_MODE_SHIFT)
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
