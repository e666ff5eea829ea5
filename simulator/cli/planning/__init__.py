"""The planner's commands, one to a file. Such a file's docstring is its command's help.

Each ``main`` parses its arguments before it imports anything heavy, so that `--help` needs only
attrs. ``study_options`` and ``log_options`` add the options that commands share, and
``study_command`` does all that the commands on scenarios have in common.
"""
