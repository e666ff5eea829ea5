"""Turning a log into a scenario: ``fit.fit_log`` is the way in.

``observation_window`` finds when the log was being kept, and counts its arrivals by day and by slot
of the day. ``model`` fits the arrivals, the service times and the patience, each with a module of
its own. ``scenario_text`` writes the result as a scenario file, and ``check`` simulates that file
and compares it with the log. All times here are in seconds.
"""
