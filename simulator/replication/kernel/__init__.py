"""The compiled engine.

It compiles the very classes that Python runs: ``memory`` copies their objects, and ``numba_types``
lets Numba read them there. Only ``agenda`` and ``streams`` have a second version, for speed.

At one desk with one priority, nothing that comes later can alter a customer's fate. There ``desk``
settles each as they arrive, from the times at which the servers will be free.
"""
