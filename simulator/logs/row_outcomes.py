"""What became of a row's customer."""

import re

import numpy as np
from numpy.typing import NDArray

from simulator.jit.arrays import Floats

# An unclear visit was demand, but the log does not say how long it took.
SERVED, GAVE_UP, UNCLEAR = range(3)

Fates = NDArray[np.int8]

_GAVE_UP = re.compile(
    r"aban|\bhang|\bhung|lwbs|left (without|before|unserved|queue)|^left$|reneg|gave ?up|dropped|"
    r"missed|^un(answered|served)|^no(t)? ?(answer|served|seen)|walk(ed)?.?(out|away)|^lost|balk|"
    r"batal|aufgelegt|放棄"
).search
_SERVED = re.compile(
    r"served|answer|agent|complete|handled|done|resolved|seen|^ok$|success|connected|finished|"
    r"admitted|discharged|selesai|dilayani"
).search


def fate_of_word(word: str) -> int | None:
    return GAVE_UP if _GAVE_UP(word) else SERVED if _SERVED(word) else None


def zeros_are_rounding(services: Floats, coarsest: float) -> bool:
    """A log kept to the minute shows short services as 0, but fewer of them than of one minute."""
    positive = services[services > 0]
    if not len(positive):
        return True
    step = positive.min()
    spare = 3 * (step <= 1)
    return bool(
        step <= coarsest and (services == 0).sum() <= 1.5 * (positive == step).sum() + spare
    )
