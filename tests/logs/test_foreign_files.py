"""Files that are not tables are named by their content, and tables are never taken for them."""

import bz2
import gzip
import io
import lzma
import random
import sqlite3
import struct
import zipfile

import pytest
from PIL import Image

from simulator.errors import InputError
from simulator.logs.files.foreign import refuse_foreign
from tests.support.helpers import waitline

TABLE = b"arrival,service\n0,60\n30,60\n"
NONE = 0xFFFFFFFF


def picture(format):
    file = io.BytesIO()
    Image.new("RGB", (40, 30)).save(file, format)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return file.getvalue()


def database():
    connection = sqlite3.connect(":memory:")
    connection.execute("create table calls (arrival)")
    data = connection.serialize()
    connection.close()
    return data


def compound(own, embedded):
    """Return a compound file with one stream of its own, and one in an embedded document."""

    def entry(name, right=NONE, child=NONE):
        name = (name + "\0").encode("utf-16-le")
        return struct.pack("<64sH2x3I48x", name, len(name), NONE, right, child)

    header = struct.pack("<8s22xH16xI24xI", bytes.fromhex("d0cf11e0a1b11ae1"), 9, 1, 0)
    entries = entry("Root Entry", child=1) + entry("Pool", 2, 3) + entry(own) + entry(embedded)
    return header.ljust(1024, b"\xff")[:512] + b"\xff" * 512 + entries


OPEN_DOCUMENT = "application/vnd.oasis.opendocument."
PAGE = "<table border=1><tr><td>Calls</td></tr></table>"
FOREIGN = [
    *((name, picture(name)) for name in ("PDF", "PNG", "JPEG", "GIF", "TIFF", "WebP", "BMP")),
    ("HEIC", b"\0\0\0\x18ftypheic\0\0\0\0"),
    ("Word", zipped({"word/document.xml": "", "word/embeddings/book.xlsx": ""})),
    ("Word", compound("WordDocument", "Workbook")),
    ("OpenDocument", zipped({"mimetype": OPEN_DOCUMENT + "text", "content.xml": ""})),
    ("RTF", rb"{\rtf1\ansi Calls}"),
    ("presentation", zipped({"ppt/presentation.xml": ""})),
    ("presentation", zipped({"mimetype": OPEN_DOCUMENT + "presentation"})),
    ("presentation", compound("PowerPoint Document", "WordDocument")),
    ("Numbers", zipped({"Index/Document.iwa": ""})),
    ("Excel 2", bytes.fromhex("0900040002001000")),
    ("Excel 2", bytes.fromhex("0902060000001000")),
    ("Excel 2", bytes.fromhex("0904060000001000")),
    ("Lotus", bytes.fromhex("000002000604")),
    ("Lotus", bytes.fromhex("00001a0000100400")),
    ("ZIP", zipped({"calls.csv": TABLE})),
    ("ZIP", zipped({})),
    ("gzip", gzip.compress(TABLE, mtime=0)),
    ("bzip2", bz2.compress(TABLE)),
    ("xz", lzma.compress(TABLE)),
    ("Parquet", b"PAR1\x15\x04\x15\x10PAR1"),
    ("SQLite", database()),
    ("JSON", b'[\n {"arrival": 0}\n]'),
    ("JSON", b'{"arrival": 0}\n{"arrival": 1}\n'),
    ("JSON", b'[["arrival"], [0]]'),
    ("web page", PAGE.encode()),
    ("web page", f"\r\n<HTML>{PAGE}".encode("utf-16")),
    ("web page", f'<?xml version="1.0"?><!DOCTYPE html>{PAGE}'.encode("utf-8-sig")),
    ("web page", b"MIME-Version: 1.0\nContent-Type: multipart/related;\n"),
    ("XML Spreadsheet", b'<?xml version="1.0"?>\n<Workbook xmlns="x"><Table><Row></Row>'),
    ("is XML", b'<calls><call at="9:00"/></calls>'),
]


@pytest.mark.parametrize(("name", "data"), FOREIGN, ids=[name for name, _ in FOREIGN])
def test_a_file_is_named_by_its_content_with_what_to_export(name, data, tmp_path):
    path = tmp_path / "calls.xls"
    path.write_bytes(data)
    waitline("replay", path, "--servers", "1").refuses(name, "CSV")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_table_whose_first_header_resembles_a_signature_is_let_through(encoding):
    headers = (
        "BMI",
        "PAR1",
        "GIF89a",
        "<DATE>",
        "<table>",
        "[Date]",
        "{id}",
        "II*",
        "MM",
        "%PDF",
        "",
    )
    for header in headers:
        for delimiter in ",;\t":
            text = f"{header},<TIME>,[Calls]\n1,<5,3\n".replace(",", delimiter)
            assert refuse_foreign(text.encode(encoding)) is None


def test_a_workbook_with_a_document_embedded_in_it_is_let_through():
    assert refuse_foreign(compound("Workbook", "WordDocument")) is None
    assert refuse_foreign(zipped({"xl/workbook.xml": "", "xl/embeddings/a.docx": ""})) is None
    assert refuse_foreign(zipped({"mimetype": OPEN_DOCUMENT + "spreadsheet"})) is None


def test_a_damaged_container_is_refused_or_let_through_but_never_crashes():
    chance = random.Random(1)
    outcomes = set()
    for whole in compound("WordDocument", "x"), zipped({"mimetype": OPEN_DOCUMENT + "text"}):
        for _ in range(300):
            data = bytearray(whole[: chance.choice([len(whole), chance.randrange(9, len(whole))])])
            for _ in range(5):
                data[chance.randrange(8, len(data))] = chance.choice([0, 1, 2, 255])
            try:
                outcomes.add(refuse_foreign(bytes(data)))
            except InputError:
                outcomes.add("refused")
    assert outcomes == {None, "refused"}
