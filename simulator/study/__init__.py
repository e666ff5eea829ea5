"""The questions that can be asked of a model, and their answers as data.

- ``result`` runs a model and estimates its metrics. Every other study is built on it.
- ``warmup`` chooses a warm-up, and ``warnings`` finds reasons to doubt a result.
- ``formulas`` gives the exact steady state, where queueing theory has one.
- ``comparison`` and ``sweep`` run several models on the same customers.
- ``targets`` reads and judges service targets, and ``staffing`` finds head counts that meet them.

A study words nothing. Its warnings and errors are messages, and ``report`` says the rest.
"""
