"""Files with known figures, written in random ways, to test the reader of logs.

``truth`` draws what happened. ``languages`` and ``formats`` hold the words and the ways to write
a cell. ``tables`` chooses the columns of each kind of file, ``files`` writes them as text, and
``verdicts`` compares what is read with the truth. A seed decides everything.

A header never lies, and a careful person could work out the truth or see that they must ask.

    python -m tests.logs.rendering 600        # The shares of each verdict over 600 seeds.
    python -m tests.logs.rendering --show 17  # One file, its truth, and what was read.
"""
