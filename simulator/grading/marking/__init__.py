"""Marking a whole class, which is the work of `waitline grade`.

``submissions`` finds each student's folder or zip file. ``copying`` puts one in a temporary folder,
with ``unpacking`` for zip files, and ``building`` compiles it there. ``grader`` does that for every
submission, and checks each on every case, on all cores. ``marks`` holds the results, and
``weights`` turns them into a mark. ``mistakes`` checks the call itself, before anything is run.
"""
