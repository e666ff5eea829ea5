"""Testing a program on stored cases, which is the work of `waitline check`.

``cases`` finds and reads them, ``detection`` works out which level or edition each is for,
``checker`` runs the program on one, and ``results`` says whether that counts as a pass.
"""
