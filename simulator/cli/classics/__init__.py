"""The commands of the four classic studies.

Each module reads its arguments, runs the study of its name in ``simulator.classics``, and prints
the result. The module's docstring is the command's description in --help.
"""
