"""However a log is written, the reader gives its true figures or asks a question.

``python -m tests.logs.rendering --show SEED`` shows a file that fails.
"""

from tests.logs.rendering.files import render
from tests.logs.rendering.verdicts import judge


def test_a_file_is_read_rightly_or_a_question_is_asked():
    judgements = {seed: judge(render(seed)) for seed in range(150)}
    faults = {
        seed: f"{judgement.verdict}: {judgement.reason}"
        for seed, judgement in judgements.items()
        if judgement.verdict not in ("right", "asked")
    }
    assert faults == {}
