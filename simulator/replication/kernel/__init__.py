"""The compiled engine.

At one desk with one priority, nothing that comes later can alter a customer's fate. There a
recursion settles each as they arrive, from the times at which the servers will be free. Anything
else takes ``network``, which follows the event engine rule for rule.

Its modules are plain Python, which ``compiled`` hands to Numba.
"""
