"""Errors, warnings and notes as data, and the English that words them.

Code that finds something to say builds a ``Message`` from a code and some values. It never writes
the sentence. A ``Wording`` turns the message into text, from the templates in ``english``.

>>> from simulator.messages.message import Key, Message
>>> message = Message("scenario.missing_key", key=Key("servers.count"))
>>> str(message)
'the key servers.count is missing'
>>> message.keys
('servers.count',)

``str`` gives the terminal's wording. The app has a ``Wording`` of its own, which names the fields
of its forms where the terminal names keys and options.
"""
