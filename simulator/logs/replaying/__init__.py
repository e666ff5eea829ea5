"""Replaying a log: sending its own customers through other staffing.

``replay`` tries fixed numbers of servers, with the waits from ``desks``. ``plan_replay`` judges a
whole plan: ``plan_days`` puts the log's rows on its working days, and ``real_demand`` runs them.
"""
