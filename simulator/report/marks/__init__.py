"""The results of `check`, `hunt` and `grade`, in each form that they take. All need only attrs.

``one_program``, ``hunt`` and ``table`` are for the terminal, and ``faults`` names the rules that a
class broke. ``gradebook`` is the CSV file, ``feedback`` is a student's page, and ``junit`` and
``as_json`` are for CI systems.
"""
