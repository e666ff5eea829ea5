"""Reading a scenario file into a ``Model``. Every refusal names the key that caused it.

``loading`` parses the text and applies overrides. ``schema`` then reads the tables in turn, with a
module for each kind of table. Those take their values through ``table`` and ``quantities``.
"""
