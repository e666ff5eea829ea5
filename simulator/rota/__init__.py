"""Finding the cheapest rota that meets some targets.

Start at ``schedule``, which checks the question, runs the steps of the ``search`` and gathers the
``result``. The search draws on:

- ``shifts``, for the work that a person may be given, and what a rota costs and covers;
- ``surrogate``, for quick estimates of the service;
- ``optimise``, for choosing whole people by those estimates, with its loops in ``inner``;
- ``confirmation``, for the simulation that has the last word.

``erlang`` makes the usual rota, to compare with. ``obstacles`` and ``shortage`` explain targets
that are out of reach. ``people`` lists a rota for its readers, and ``by_hand`` lets them change it.
``improvement`` sets a rota for listed people beside the one that they work at present.

These terms are used throughout, and the module in brackets explains each:

- A *tour* is what one person works, and a *rota* is everyone's tour and breaks (``shifts.tours``).
- An *interval* is a span for which service is measured, and a *period* is one in which nobody can
  come or go. A *coverage* is how many are on duty in each period (``shifts.periods``).
- A *figure* is a target's metric, turned so that 0 is best, and a *score* is its logarithm or
  log-odds. A *constraint* limits a mean of *parts*, which are the figures of single intervals
  (``surrogate.constraints``).
- The *pilot* is a first, short simulation with ample servers (``obstacles``).
- A rota is *acceptable* if it meets the targets by the surrogate, and *confirmed* if it does so in
  simulation (``confirmation``).
"""
