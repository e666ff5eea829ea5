"""Finding the head counts that meet some targets. A count is on duty for the whole run.

``search.staff_on`` is the way in, and it returns a ``result.StaffingResult``. ``teams`` chooses
whose head count to vary, and ``trials`` simulates each count that is tried. ``one_team`` searches
for a single team's count, and ``mix`` for the cheapest counts of several teams.
"""
