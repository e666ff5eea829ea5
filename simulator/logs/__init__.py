"""Real logs of visits, and reports of counts by interval: reading, replaying and fitting them.

``log.read_log`` is the way in. It takes a file through five stages, and returns either ``Visits``
or ``Tallies``.

1. ``files`` turns the bytes into sheets, which are rows of cells.
2. ``shape`` finds the delimiter, the header and any grid, and gathers a ``table`` of columns.
3. ``values`` says what type a column is, and reads all its cells in one way.
4. ``roles`` chooses what each column means. Its header is one piece of evidence, by the words in
   ``headers``, and its values are the rest. Where they do not settle it, the user is asked.
5. ``checks`` tests the result. Some checks run while the roles are chosen, and the others as
   ``visits`` and ``tallies`` read the chosen columns in full.

``sheet_tables`` takes a workbook's sheets through the second and the fourth stage, and joins them.

``replaying`` sends the recorded visits through other numbers of servers, and ``fitting`` turns
either kind of log into a scenario.
"""
