"""Reading and writing plain text, for every part of Waitline.

A file of numbers is read in steps. ``decoding`` turns its bytes into text, ``rows`` splits the text
into rows of fields, ``titles`` skips any headings, ``fields`` turns one field into a value, and
``records`` reads repeated groups of fields. ``pairs`` does all of that for a file of two columns.
``times`` reads and writes lengths of time, rates, clock times and weekdays.

For output, ``console`` prints errors and sets the exit status, ``files`` writes a file safely and
``columns`` lays out a table. ``arguments`` and ``system`` adapt argparse and the operating system.
"""
