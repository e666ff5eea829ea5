"""The work of `waitline check`, which tests a program on stored cases.

``cases`` finds and checks them, ``detection`` works out which level or edition each is for, and
``junit`` writes the results for a CI system.
"""
