"""Numba's cache saves compiling again, and never stands in the way."""

import pytest

from tests.support.helpers import python

SCRIPT = """
import sys
from unittest import mock

from attrs import define

from simulator.jit import loading
from simulator.jit.memory import Memory

@define
class Small:
    total: int = 0

    def advance(self, steps: int) -> bool:
        self.total += 100 * steps
        return True

{before}
memory = Memory(Small())
loading.load(Small, "digest", lambda: print("compiling", file=sys.stderr))(memory.address, 64)
print(memory.read("total"))
"""
COMPILED = (0, "6400\n", "compiling\n")
CACHED = (0, "6400\n", "")


def compile_and_run(folder, before="", **env):
    return python("-c", SCRIPT.format(before=before), env={"NUMBA_CACHE_DIR": str(folder), **env})


def test_only_the_first_run_compiles_unless_the_cache_is_damaged(tmp_path):
    assert compile_and_run(tmp_path) == COMPILED
    assert compile_and_run(tmp_path) == CACHED
    for pattern, kept in ("*.nbi", 0), ("*.nbc", 100):
        (path,) = tmp_path.rglob(pattern)
        path.write_bytes(path.read_bytes()[:kept])
        assert compile_and_run(tmp_path) == COMPILED
    assert compile_and_run(tmp_path) == CACHED


def test_the_checked_mode_has_a_cache_of_its_own(tmp_path):
    both = """if True:
        import os
        for mode in "01":
            os.environ["WAITLINE_CHECK_BOUNDS"] = mode
            print(loading.is_cached(Small, "digest"), end=" ")
            loading.load(Small, "digest", lambda: print("compiling", end=" "))
            print(loading.is_cached(Small, "digest"))
    """
    assert compile_and_run(tmp_path, both).out == "False compiling True\n" * 2 + "6400\n"


@pytest.mark.parametrize(
    "failing", ["tempfile.TemporaryFile", "numba.core.caching.IndexDataCacheFile._open_for_write"]
)
def test_with_no_writable_folder_or_a_full_disk_it_compiles_without_a_cache(failing, tmp_path):
    patch = f"mock.patch({failing!r}, side_effect=OSError(28, '')).start()"
    assert compile_and_run(tmp_path, patch) == COMPILED


def test_numba_is_left_as_it_was_for_other_code(tmp_path):
    ours = "loading.load(Small, 'digest'); import numba, numpy"
    theirs = "print(numba.njit(lambda a, i: a[i])(numpy.arange(5), -1))"
    assert compile_and_run(tmp_path, f"{ours}; {theirs}").out == "4\n6400\n"
