"""The work of `waitline hunt`, which looks for a small input on which a program fails.

``situations`` names the rare things that happen in a run, ``plan`` picks a few inputs that cover
them all, and ``search`` tries inputs on the program and shrinks those that fail.
"""
