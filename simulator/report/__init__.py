"""Everything that turns a study's data into something to read.

``answers`` is the way in: it has one report class for each kind of answer. A report builds its
``findings`` from the sentences of ``words`` and the tables of ``tables``, and it draws on
``charts`` and ``workbook``. ``outputs`` then shows findings on a terminal or a page, or writes JSON
and CSV.

``timeline`` stands apart. It shows a single run event by event, and simulates that run again to do
so. Nothing else here simulates anything.
"""
