"""The English template of every message, by its code. A code begins with the name of its file."""

from simulator.messages.english import (
    app,
    classics,
    cli,
    course,
    general,
    grading,
    logs,
    marking,
    reading,
    replay,
    report,
    rota,
    scenario,
    simulation,
    study,
    text,
)

TEMPLATES = {
    **general.TEMPLATES,
    **text.TEMPLATES,
    **course.TEMPLATES,
    **grading.TEMPLATES,
    **marking.TEMPLATES,
    **classics.TEMPLATES,
    **scenario.TEMPLATES,
    **simulation.TEMPLATES,
    **study.TEMPLATES,
    **rota.TEMPLATES,
    **logs.TEMPLATES,
    **reading.TEMPLATES,
    **replay.TEMPLATES,
    **report.TEMPLATES,
    **cli.TEMPLATES,
    **app.TEMPLATES,
}
