"""Comparing a program's log with the right one, and explaining a difference.

``differences`` finds the first line that differs, and ``parsing`` reads what a line says.
``symptoms`` works out what the program did wrong, and ``explanation`` puts the report together.
``unspecified`` recognises a log that only settles an open point in another way, for which
``choices`` runs the input again with the log's own choices.
``probe`` recognises a program that is not wrong, but written for another level or edition.
"""
