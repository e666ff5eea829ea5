"""The commands for students and graders: `level`, `check` and `hunt`.

Each is a module with a ``main``. ``grading_options`` holds the options that they share.
"""
