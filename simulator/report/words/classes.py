"""Whom an answer's headline figures are about: everyone together, or each class by itself.

A mean over calls and e-mail describes neither, so unlike classes get a figure each. Throughout,
the empty name stands for everyone.
"""

from collections.abc import Callable

from simulator.messages.phrases import either
from simulator.model.model import Model
from simulator.report.words.figures import metric_text
from simulator.stats.estimates import Part


def headline_classes(*models: Model) -> list[str]:
    """Return the names of the classes whose figures stand for some models, or else everyone's.

    Models can be set side by side class by class only if they have the same classes.
    """
    names = [one.name for one in models[0].classes]
    have_same_classes = all({one.name for one in model.classes} == set(names) for model in models)
    if have_same_classes and any(model.has_unlike_classes for model in models):
        return names
    return [""]


def of_class(name: str) -> str:
    """Return what follows a figure to say that it is one class's, such as " of calls"."""
    return f" of {name}" if name else ""


def mean_waits(model: Model, part_of: Callable[[str], Part | None]) -> str:
    """Return a mean wait, such as "5 s", or one for each class: "5 s for calls and 2 h for email".

    ``part_of`` gives the estimates of a class by its name, or None to leave that class out.
    """
    phrases = []
    for name in headline_classes(model):
        if part := part_of(name):
            wait = metric_text("mean_wait", part.metrics["mean_wait"].mean, model)
            phrases.append(f"{wait} for {name}" if name else wait)
    return either(phrases, "and")
