"""Finding the cheapest rota that meets some targets.

Start at ``schedule``, which checks the question, runs the steps of the ``search`` and gathers the
``result``. The search draws on:

- ``shifts``, for the work that a person may be given, and what a rota costs and covers;
- ``surrogate``, for quick estimates of the service;
- ``optimise``, for choosing whole people by those estimates, with its loops in ``inner``;
- ``confirmation``, for the simulation that has the last word.

``erlang`` makes the usual rota, to compare with. ``obstacles`` and ``shortage`` explain targets
that are out of reach. ``people`` lists a rota for its readers, and ``by_hand`` lets them change it.
"""
