"""The engines that a user may ask for. They are apart so that parsing a command loads no NumPy."""

from typing import Literal, get_args

EngineChoice = Literal["auto", "events", "kernel"]
ENGINES = get_args(EngineChoice)
