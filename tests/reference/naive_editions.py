"""The editions, as changes to the naive implementation. They share no code with the product.

As a program it reads a clean file on stdin:  naive_editions.py EDITION [STAGE] [FAULT]
With a STAGE it reads that form whatever it is given, as a student's Main does.
"""

import itertools
import math
import re
import sys

if __package__:
    from tests.reference import naive
else:
    import naive

# The header of each stage, in letters: s seed, k servers, c self-checks, q capacity, n customers, l
# arrival rate, m service rate, r rest rate, p rest probability and g greedy probability.
SEEDED = ["s k n l m", "s k q n l m", "s k q n l m r p", "s k c q n l m r p", "s k c q n l m r p g"]
FORMS = {
    "2019": SEEDED,
    "2020": SEEDED,
    "2021-self-check": ["k", "k q", "k q n", "k c q n", SEEDED[4]],
    "2022": ["k", "k n", "k q n", "k q n p", "k c q n p"],
    "2023": ["k q", "k c q p"],
    "2024": ["k q n"],
    "2025": ["k q n"],
}


def log(edition, text, stage=None, fault=None):
    """Return the log of an edition's input. Without a stage, the header's width tells it."""
    forms, words = [form.split() for form in FORMS[edition]], text.split()
    if stage is None:
        width = len(text.splitlines()[0].split() if "2021" < edition < "2024" else words)
        stage = 1 if len(forms) == 1 else [len(form) for form in forms].index(width) + 1
    form = forms[stage - 1]
    v = dict(q=1, c=0, r=1, p=0, g=0)
    v |= {name: (int if name in "skcqn" else float)(words.pop(0)) for name in form}
    ids = None
    if "s" in v:
        day = naive.parse(5, True, " ".join(str(v[name]) for name in "skcqnlmrpg"))
    elif edition.startswith("2021"):
        level = stage if stage <= 2 else 4
        day = naive.parse(level, stage == 4, text)
    else:
        count = v.get("n", len(words))
        if edition >= "2024":
            rows = sorted(
                ((int(words.pop(0)), words.pop(0)) for _ in range(count)), key=lambda r: float(r[1])
            )
            ids, words = [row[0] for row in rows], [row[1] for row in rows] + words
        people = [(float(word), 1.0, False) for word in words[:count]]
        lengths = (-math.log(u) / 0.1 for u in naive.uniforms(4))
        rests = (next(lengths) if u < v["p"] else 0 for u in naive.uniforms(3))
        services = map(float, words[count:]) if words[count:] else itertools.repeat(1.0)
        day = v["k"], v["c"], v["q"], people, services, rests
    printed = naive.run(day, fault, early=edition == "2019", lowest=edition in ("2022", "2023"))
    return reworded(printed, edition, stage, ids)


def reworded(printed, edition, stage, ids):
    """Return a log in the levels' words as this edition would word it."""
    if edition <= "2020":
        printed = printed.replace("serves by", "served by").replace(
            "waits at", "waits to be served by"
        )
    if edition in ("2022", "2023") or (edition == "2019" and stage <= 3):
        printed = re.sub("(by|at) server", r"\1", printed)
    if ids is not None:
        printed = re.sub(
            r"(?m)^([0-9.]+) (\d+)", lambda m: f"{m[1]} customer {ids[int(m[2]) - 1]}", printed
        )
        printed = re.sub("done .*", "done", printed)
    return printed.replace("[", "\n[") if edition == "2025" else printed


if __name__ == "__main__":
    stage = next((int(word) for word in sys.argv[2:] if word.isdigit()), None)
    fault = next((word for word in sys.argv if word in naive.ALL_FAULTS), None)
    print(log(sys.argv[1], sys.stdin.read(), stage, fault), end="")
