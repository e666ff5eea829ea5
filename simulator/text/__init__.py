"""Text in and text out: decoding, fields, the level formats and the event log."""
