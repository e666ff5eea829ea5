"""Changing a scenario's values, and writing them back into the text of its file.

``saving`` puts values into a file's text. ``changes`` makes the what-if changes, ``opening_hours``
sets other hours, and ``shift_types`` makes up a [schedule] table.
"""
