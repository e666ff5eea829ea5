"""The compiled engine.

Lines are first in, first out and nobody changes line, so nothing that comes later can alter a
customer's fate. The kernel therefore needs no events: it settles each customer as they arrive,
from the times at which the servers will be free of everyone who came before.

Its modules are plain Python, which ``compiled`` hands to Numba.
"""
