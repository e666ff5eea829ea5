"""The Java course's inputs and event logs, which Waitline matches byte for byte.

The course has five levels. Other years' versions of it are editions, whose steps are stages. A
``stage`` here is either: a layout of input, the rules that run it and the wording of its log.

- Input: ``layouts`` lists the fields, ``level_reader`` and ``edition_reader`` read them, and
  ``level_input`` holds the result.
- Java's behaviour: ``random`` and ``format`` copy its generator and its rounding, and ``draws``
  uses the generator as the course does.
- Output: ``log`` prints the events.
- Editions: ``edition`` says what one is, and ``editions`` lists them.
- Commands: ``driver`` runs a level, and ``edition_driver`` an edition.
"""
