"""Importing a rota from a spreadsheet that has a row for each person and a column for each day.

``staffing.read_with_rotas`` is the way in. It gives a scenario the [[people]] tables that its file
could have held, so nothing downstream knows where they came from.

1. ``cells`` reads the file with the reader of logs, and keeps each cell's place.
2. ``header`` finds the rows that name the days, and says what each column holds.
3. ``grid`` tells the people's rows from totals and headings, and chooses the week to read.
4. ``legend`` finds what shift codes stand for, and ``hours`` reads shifts as people type them.
5. ``week_reader`` turns each row into a person's week, with any breaks from ``break_sheet``.
6. ``staffing`` puts those people into the scenario.
"""
