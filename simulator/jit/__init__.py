"""Compiling ordinary attrs classes with Numba, so that they can also run as machine code.

The class at the root has a method ``advance(self, steps: int) -> bool``. ``loading.load`` compiles
that method and all that it calls. ``memory.Memory`` copies an instance, and every object that it
refers to, into plain memory. The compiled method then works on the copy::

    memory = Memory(counter)
    load(Counter, source_digest)(memory.address, 10)
    memory.read("total")

The subset
----------

Compiled code keeps to a subset of Python. Anything else raises ``subset.OutsideSubset`` or one of
Numba's own errors, either as it is compiled or as its objects are copied.

- Every attribute is annotated as ``float``, ``int``, ``bool``, ``np.uint64``, a class,
  ``Class | None``, or a list of one of those. ``arrays`` adds ``Count`` and ``Bits``.
- An attribute holds exactly what its annotation says. A float may not go into an ``int``, nor an
  instance of a subclass where the base is annotated, because methods are chosen by the annotation.
  The one exception is a stand-in, which ``layout.declare_stand_ins`` puts in place of a class.
- A class has no properties, and does not define its own truth or access to its attributes. An
  object is true, and None is false.
- Calls go to methods and to plain functions of our own. They give every argument, by position, and
  never recurse. Each call is inlined, unless its function is marked ``@compiled_separately``.
- A list has ``append``, ``pop()``, ``len``, ``for`` and indexes from 0 up. An attribute keeps the
  same list for good. A list that two attributes share, or a tuple, is only read.
- An array from ``arrays.as_list`` can stand for a list of fixed length. It is shared with Python
  rather than copied, which is how results come back.
- New objects come only from ``arrays.add_new``.
- An error is raised as a bare class, and whoever catches it in Python gives it words.

Two differences from Python cannot be detected: whole numbers wrap around at 64 bits, and a global
keeps the value that it had when the code was compiled.

The bounds-checked mode
-----------------------

For speed, compiled code trusts the values that it meets as it runs. When the environment variable
``WAITLINE_CHECK_BOUNDS`` is 1, a slower build with a cache of its own is used instead. It raises an
error for an index that is negative or too large, a ``pop`` from an empty list, a change to a list
that is only to be read, an attribute of None, and a division by zero.

The files
---------

These do not import Numba. ``subset``, ``arrays`` and ``bits`` are what compiled classes may use.
``layout`` says where each attribute lies in memory, ``memory`` copies objects there, and
``loading`` fetches compiled code. The rest is the compiler: ``compiling`` hands the root method to
Numba, ``calls`` translates what it calls, ``checks`` refuses code outside the subset, and
``numba_types``, ``objects``, ``lists`` and ``primitives`` tell Numba how to work on the copy.
"""
