"""The engines that a user may ask for. Naming them needs no more than attrs."""

from typing import Literal, get_args

EngineChoice = Literal["auto", "events", "kernel"]
ENGINES = get_args(EngineChoice)
