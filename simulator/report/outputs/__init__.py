"""The forms in which an answer leaves Waitline.

``terminal`` and ``page`` show any findings, the second from the files in ``templates``.
``json_values`` and ``csv_text`` are for other programs to read.
"""
