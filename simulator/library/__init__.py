"""The planning functions as the library offers them."""
