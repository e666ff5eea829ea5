"""An answer as an Excel workbook.

``book`` writes formatted cells and tables. ``results``, ``intervals`` and ``rota`` each add some
sheets to it, and a report chooses among those.
"""
