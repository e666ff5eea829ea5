"""The model: a scenario resolved into plain numbers, which everything downstream reads.

A scenario file speaks of clock times, units, weekdays and names. ``scenario.read`` turns all that
into one immutable ``Model``, whose times are numbers in one unit and whose stations and classes are
numbered from 0. The engines, the studies and the reports read the model, never the file.

- ``system`` is the queueing system: customer classes, stations and teams of servers.
- ``model`` adds the time that is measured, and how to replicate it.
- ``people`` has those whom a scenario lists by name, and the settings of its plan.
- ``runs`` holds the uninterrupted runs that the engine makes of a model. A day is one run, and a
  week has one for each time that the desk opens.

Whatever follows from a model, such as its intervals, its runs and its offered loads, is worked out
when first asked for and then kept. A study that tries other staffing makes a new model.
"""
