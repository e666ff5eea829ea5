"""Building a submission in its working copy, with javac or with the grader's own command."""

import os
import re
import shutil
from contextlib import suppress
from pathlib import Path
from threading import Event

from simulator.errors import InputError
from simulator.grading.checking.results import NOT_RUN
from simulator.grading.comparing.explanation import Problem
from simulator.grading.marking.submissions import is_clutter
from simulator.grading.program import Program, ProgramOutput
from simulator.messages.message import Message, Option
from simulator.text.decoding import MEGABYTE, decode
from simulator.text.system import on_windows

BUILD_SECONDS = 120
_USUAL_OUTPUT = 10 * MEGABYTE  # Build tools say a great deal.
_SHOWN_LINES = 20
_SHOWN_CHARACTERS = 200
_SOURCE_LIST = ".waitline-sources"
_UNIT_TEST = re.compile(rb"(?m)^\s*import\s+(static\s+)?(org\.)?junit\.")

# Stopping the virtual machine at its first tier of compilation makes a short javac run quicker.
JAVAC_OPTIONS = (
    *("-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-Duser.language=en"),
    *("-encoding", "UTF-8", "-nowarn", "-proc:none", "-cp", ".", "-d", "."),
)


def is_java(program: Program) -> bool:
    """Return whether a program's command is Java's own launcher."""
    return Path(program.words[0]).stem.lower() == "java"


def javac_for(program: Program) -> str | None:
    """Return the compiler that goes with the program's java, or None if there is none."""
    if is_java(program) and os.path.dirname(program.words[0]):
        return shutil.which(str(Path(program.words[0]).with_name("javac")))
    return shutil.which("javac")


def build(program: Program, command: str | None, stop: Event) -> Problem | None:
    """Build the program in its folder, and return the reason if that fails.

    The system's shell runs ``command``. Without one, any Java sources are compiled into the folder.
    """
    assert program.folder
    if command is not None:
        shell = (os.environ.get("COMSPEC", "cmd"), "/c") if on_windows() else ("sh", "-c")
        return _run(Program((*shell, command), folder=program.folder), stop)
    sources = _java_sources(program.folder)
    if not sources:
        needs_sources = is_java(program) and not any(program.folder.rglob("*.jar"))
        return Problem(NOT_RUN, str(Message("marking.no_sources"))) if needs_sources else None
    javac = javac_for(program)
    if javac is None:
        return Problem(NOT_RUN, str(Message("marking.no_javac", option=Option("--build"))))
    _remove_old_classes(program.folder, sources)
    for source in sources:
        _save_as_utf8(source)
    # A list in a file has no limit on its length. Starting with ./ keeps a name from being a flag.
    names = (f"./{source.relative_to(program.folder).as_posix()}" for source in sources)
    listing = "\n".join('"' + re.sub(r'(["\\])', r"\\\1", name) + '"' for name in names)
    (program.folder / _SOURCE_LIST).write_bytes(os.fsencode(listing))
    return _run(Program((javac, *JAVAC_OPTIONS, f"@{_SOURCE_LIST}"), folder=program.folder), stop)


def with_package_advice(reason: Message, driver: Program) -> Message:
    """Return why a driver cannot start. If its Java class is in a package, say that."""
    assert driver.folder
    if is_java(driver):
        for path in sorted(driver.folder.glob("*/**/*.class")):
            if path.stem in driver.words:
                name = ".".join(path.relative_to(driver.folder).with_suffix("").parts)
                return Message("marking.driver_in_package", driver=path.stem, name=name)
    return reason


def _remove_old_classes(folder: Path, sources: list[Path]) -> None:
    """Remove the compiled classes that were handed in beside their sources, as they may be old."""
    names = {source.stem for source in sources}
    for path in list(folder.rglob("*.class")):
        if path.stem.partition("$")[0] in names and path.is_file():
            path.unlink()


def _java_sources(folder: Path) -> list[Path]:
    """Return the Java files at any depth, but for unit tests, which need a library to compile."""
    return [
        path
        for path in sorted(folder.rglob("*.java"))
        if path.is_file()
        and path.name != "module-info.java"
        and not any(map(is_clutter, path.relative_to(folder).parts))
        and not _UNIT_TEST.search(path.read_bytes())
    ]


def _save_as_utf8(source: Path) -> None:
    """Save a source as plain UTF-8. javac refuses the marks and code pages of Windows editors."""
    data = source.read_bytes()
    if not data.isascii():
        with suppress(InputError):  # javac will say what is wrong with it.
            source.write_bytes(decode(data).encode())


def _run(builder: Program, stop: Event) -> Problem | None:
    """Run a build. If it fails, return its first error as the headline, and then its output."""
    output = builder.run_unchecked(b"", _USUAL_OUTPUT, BUILD_SECONDS, stop)
    if output.failure is None:
        return None
    lines = _lines(output)
    errors = [line for line in lines if "error" in line.lower()]
    if output.timed_out or not lines:
        reason = output.failure
    else:
        reason = (errors or lines)[0].strip().removeprefix("./")
    headline = Message("marking.does_not_compile", reason=reason)
    return Problem(NOT_RUN, str(headline), lines[:_SHOWN_LINES])


def _lines(output: ProgramOutput) -> list[str]:
    """Return what a build printed, with its errors first, as short lines that are not blank."""
    text = (output.stderr + b"\n" + output.data).decode(errors="replace").expandtabs(4)
    return [line[:_SHOWN_CHARACTERS] for line in text.splitlines() if line.strip()]
