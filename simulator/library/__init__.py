"""The planning functions as the library offers them, and the results that they return.

``studies`` and ``logs`` have the functions, which import the `full` extra only when they are
called. ``study_results`` and ``log_results`` have the classes of their results. Those are the
released surface: they copy the public values out of a study's data, and leave all else to its
report.
"""
