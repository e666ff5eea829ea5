"""A faster constructor for frozen attrs classes, for loops that make millions of instances."""

from typing import Any, TypeVar

from attrs import AttrsInstance, fields

Frozen = TypeVar("Frozen", bound=type[AttrsInstance])


def quick(frozen_class: Frozen) -> Frozen:
    """Return a constructor that gives the same frozen, slotted instances in half the time.

    A frozen ``__init__`` has to get around its own ``__setattr__`` for every field, which comes to
    a sixth of a run. This fills the slots of a writable subclass, then gives the instance its real
    class. It checks nothing and has no defaults, so it is only for values known to be valid.
    """
    # For Done, the source below is `def make(time, customer, server)`, with a line for each slot.
    plain = {name: getattr(object, name) for name in ("__init__", "__setattr__", "__delattr__")}
    writable = type(frozen_class.__name__, (frozen_class,), {"__slots__": (), **plain})
    names = [field.name for field in fields(frozen_class)]
    source = [
        f"def make({', '.join(names)}):",
        "    made = writable()",
        *(f"    made.{name} = {name}" for name in names),
        "    made.__class__ = frozen_class",
        "    return made",
    ]
    scope: dict[str, Any] = {"writable": writable, "frozen_class": frozen_class}
    exec("\n".join(source), scope)
    make: Frozen = scope["make"]
    return make
