"""`waitline app`: the planner's commands as pages in a browser, built with NiceGUI.

``server`` listens on loopback, behind a ``guard``. Each tab gets a ``frame``, which shows one of
the six ``steps`` at a time, and a ``session``, which holds all that the user has given. A step
draws on a ``screen`` with ``widgets``, and runs anything slow as one of the ``jobs``.

``log_reading`` and ``form`` turn what the user gives into a scenario, and have no part in drawing.
``labels`` has the names of the fields, and ``wording`` puts those names into messages.
"""
