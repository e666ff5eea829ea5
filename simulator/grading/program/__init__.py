"""Running the program that is under test.

``running`` starts it on an input and stops it if it hangs or floods its output. ``shadowing``
notices when its command would run Waitline's own levels in place of the student's.
"""

from simulator.grading.program.running import Program, ProgramOutput

__all__ = ["Program", "ProgramOutput"]
