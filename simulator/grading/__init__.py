"""Testing a student's program against the course's rules, for the graders' commands.

- ``program`` runs the program under test.
- ``comparing`` finds where its log first differs from the right one, and explains why.
- ``checking`` applies those two to a folder of cases.
- ``generating`` writes sets of cases that cover the situations which ``hunting`` knows.
- ``marking`` checks a whole class's programs on such a folder.
- ``hunting`` applies them to generated inputs, in search of a small one that fails.

The modules beside them serve them all. ``catalogue`` lists the levels and editions, ``solution`` is
Waitline's own answer to an input, ``state`` is the shop at an instant, ``rules`` words the rule
behind an event, and ``trial_inputs`` generates inputs.
"""
