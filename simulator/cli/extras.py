"""The command that adds a missing extra, a set of optional packages, to this installation.

It depends on how Waitline was installed: with pip, pipx or uv, and from a folder, a repository or
an index. The installation's own records say which.
"""

import json
import sys
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from simulator.text.system import typed_command

_PACKAGES = {
    "full": (
        "charset_normalizer",
        "holidays",
        "jinja2",
        "markupsafe",
        "matplotlib",
        "numba",
        "numpy",
        "python_calamine",
        "rich",
        "scipy",
        "tomlkit",
        "xlsxwriter",
    ),
    "cluster": ("distributed",),
    "app": ("fastapi", "nicegui", "starlette", "uvicorn"),
}
# The extra that installs each optional package.
EXTRA_WITH = {name: extra for extra, names in _PACKAGES.items() for name in names}


def install_command(extra: str) -> str:
    """Return the command, ready to paste into a shell, that installs an extra."""
    return typed_command([*_installer(), *_requirement(extra)])


def _installer() -> list[str]:
    """Return the words that begin an install command for this environment."""
    if Path(sys.prefix, "pipx_metadata.json").exists():
        return ["pipx", "runpip", Path(sys.prefix).name, "install"]
    if _recorded("INSTALLER") == "uv":
        return ["uv", "pip", "install", "--python", sys.executable]
    return [sys.executable, "-m", "pip", "install"]


def _requirement(extra: str) -> list[str]:
    """Return the words that name Waitline with an extra, from the place that it came from."""
    if (record := _recorded("direct_url.json")) is None:  # A copy of the source, never installed.
        return [f"{Path(__file__).parents[2]}[{extra}]"]
    origin = json.loads(record or "{}")
    url = origin.get("url", "")
    if vcs := origin.get("vcs_info"):
        return [f"waitline[{extra}] @ {vcs['vcs']}+{url}@{vcs['commit_id']}"]
    if url.startswith("file:") and Path(path := url2pathname(urlparse(url).path)).exists():
        editable = origin.get("dir_info", {}).get("editable", False)
        requirement = f"{path}[{extra}]"
        return ["-e", requirement] if editable else [requirement]
    # The name is satisfied by what is installed, so only the extra's packages are fetched.
    return [f"waitline[{extra}]"]


def _recorded(name: str) -> str | None:
    """Return a file of the installation's record, or nothing if the record lacks it.

    The result is None if Waitline was never installed.
    """
    try:
        return (distribution("waitline").read_text(name) or "").strip()
    except PackageNotFoundError:
        return None
