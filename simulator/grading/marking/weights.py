"""Weights by folder of cases, which say what share of the mark each case is worth."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from simulator.errors import InputError
from simulator.messages.message import Message, Option

_OPTION = Option("--weights")


def shares_of_cases(paths: Sequence[Path], weights: Mapping[str, float]) -> list[float]:
    """Return the share of the mark that each case is worth. The shares add up to 1.

    A folder's weight is divided equally among its cases. Without weights, all cases count alike.
    """
    if not weights:
        return [1 / len(paths)] * len(paths)
    folders = [_weighted_folder(path, weights) for path in paths]
    sizes = Counter(folders)
    for name in weights:
        if name not in sizes:
            known = sorted({str(path.parent) for path in paths})
            raise InputError(
                Message("marking.unused_weight", option=_OPTION, name=name, known=known)
            )
    total = sum(weights.values())
    if not total:
        raise InputError(Message("marking.weights_all_zero", option=_OPTION))
    shares = []
    for path, folder in zip(paths, folders, strict=True):
        if folder is None:
            raise InputError(Message("marking.no_weight", option=_OPTION, path=path.parent))
        shares.append(weights[folder] / total / sizes[folder])
    return shares


def _weighted_folder(path: Path, weights: Mapping[str, float]) -> str | None:
    """Return the name in ``weights`` of the nearest folder above a case that has a weight.

    A name may be a folder's whole path, or the last parts of it. The longest name wins.
    """
    names = sorted(weights, key=len, reverse=True)
    for folder in Path(os.path.abspath(path)).parents:
        for name in names:
            parts = Path(name).parts
            if folder == Path(os.path.abspath(name)) or folder.parts[-len(parts) :] == parts:
                return name
    return None
