"""The phrases and sentences that several kinds of answer share.

``figures`` names metrics and formats numbers. ``setup`` describes what was simulated, ``targets``
what was asked for, and ``caveats`` what a headline figure can hide. ``classes`` says whether
that figure is everyone's or each class's.
"""
