"""The commands for students and graders.

Each is a module with a ``main``. ``grading_options`` and ``case_options`` hold the options that
they share.
"""
