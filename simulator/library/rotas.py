"""The keywords with which a library function takes its people from a rota spreadsheet."""

import os
from collections.abc import Mapping, Sequence

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.scenario.read.loading import ScenarioFile, Source, as_file

RotaPath = str | os.PathLike[str]


def files_with(
    sources: Sequence[Source],
    rota: RotaPath | Sequence[RotaPath] | None,
    rota_sheet: str | None,
    shift_codes: Mapping[str, str] | None,
) -> list[ScenarioFile]:
    """Return some scenarios, with the people of any ``rota``: one path, or one for each."""
    if rota is None:
        if rota_sheet is not None or shift_codes:
            option = "shift_codes" if shift_codes else "rota_sheet"
            raise InputError(Message("importing.needs_rota", option=option, rota="rota"))
        return [as_file(source) for source in sources]

    from simulator.importing.staffing import read_with_rotas

    paths = []
    for path in rota if isinstance(rota, list | tuple) else [rota]:
        if not isinstance(path, str | os.PathLike):
            raise InputError(Message("importing.not_path", option="rota", value=path))
        paths.append(os.fspath(path))
    if not isinstance(shift_codes, Mapping | None):
        raise InputError(Message("importing.bad_code", option="shift_codes", text=shift_codes))
    return read_with_rotas(sources, {}, paths, rota_sheet, shift_codes)
