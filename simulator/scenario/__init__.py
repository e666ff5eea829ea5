"""Scenario files: TOML that describes a desk, its customers and how long to simulate it.

- ``keys`` lists every key that a file may have, with its type, its format and its meaning.
- ``formats`` tells the versions of the file format apart.
- ``read`` checks a file's values and resolves them into a ``Model``.
- ``write`` changes a file's values, and saves them without disturbing its comments.
- ``scenario`` holds the two together: the values as they were given, and their model.
"""
