"""Compiling a small class for a test."""

from unittest import mock

from simulator.jit import loading
from simulator.jit.memory import Memory
from tests.support.kernels import kernel_mode


def compiled(cls, checked=False):
    """Return a class's compiled `advance`. Nothing is read from Numba's cache or left in it."""
    with (
        kernel_mode(checked),
        mock.patch("numba.core.dispatcher.Dispatcher.enable_caching"),
    ):
        return loading.load(cls, "test")


def run(root, steps=0, checked=False):
    """Advance a copy of an object in compiled code, and return the copy."""
    memory = Memory(root)
    compiled(type(root), checked)(memory.address, steps)
    return memory
