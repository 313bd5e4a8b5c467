"""Files in any encoding, and files that are something else."""

import pytest

from bcap_core.errors import ScenarioError
from bcap_core.formats import Choices, load, parse, read_file
from tests.formats.support import CSV, JSON, WORKSHOP, refusal, remarks, workbook


@pytest.mark.parametrize("text", [CSV, JSON])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_with_or_without_a_byte_order_mark(text, mark, encoding):
    data = (mark + text.replace("Weld", "Сварка 溶接")).encode(encoding)
    assert parse(data).stations[1].name == "Сварка 溶接"
    assert remarks(data) == ""


@pytest.mark.parametrize("text", [CSV, JSON])
def test_windows_1252_is_read_and_said_to_be_a_guess(text):
    data = text.replace("Weld", "Schweißen €").encode("cp1252")
    assert parse(data).stations[1].name == "Schweißen €"
    assert '(Windows-1252), as in "Schweißen"' in remarks(data)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CSV.replace("Weld", "Präzision").encode() + b"\xff", "Line 5 of this file has a damaged"),
        (CSV.encode("utf-16")[:-1], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), ".xls"),
        (b"%PDF-1.7", "PDF"),
        (b"ab\0" + b"cd" * 100, "not text"),
        (b"", "empty"),
        (None, "Expected the text"),
    ],
)
def test_other_files_are_named(data, words):
    refusal(data, words)


def test_content_counts_and_not_the_extension(tmp_path):
    for data in (CSV.encode(), JSON.encode("utf-32"), workbook()):
        (tmp_path / "line.json").write_bytes(data)
        assert (
            load(tmp_path / "line.json") == read_file(tmp_path / "line.json").scenario == WORKSHOP
        )


@pytest.mark.parametrize("name", ["missing.json", ".", "nul\0"])
def test_a_path_that_cannot_be_read(tmp_path, name):
    with pytest.raises(ScenarioError, match="Cannot open"):
        load(tmp_path / name)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((code, ("Пила", "Сборка")) for code in ("cp1251", "koi8_r", "cp866")),
        ("gbk", ("切割", "焊接", "装配")),
        ("big5", ("切割", "銲接", "組裝")),
        ("shift_jis", ("切断", "溶接", "プレス")),
        ("euc_jp", ("切断", "溶接", "プレス")),
        ("euc_kr", ("절단", "용접", "조립")),
        ("cp1252", ("Säge", "Contrôle", "Prüfung")),
        ("cp1250", ("Cięcie", "Montaż", "Obróbka")),
    ],
)
def test_legacy_encodings_are_recognised(encoding, names):
    data = "\n".join(["name,lambda,mu", *(f"{name},1,9" for name in names)]).encode(encoding)
    assert tuple(station.name for station in parse(data).stations) == names


def test_an_encoding_can_be_chosen():
    data = "name,lambda,mu\nПила,1,9".encode("cp1251")
    assert parse(data, Choices(encoding="cp1252")).stations[0].name == "Ïèëà"
    with pytest.raises(ScenarioError, match='cannot be read as "klingon"'):
        parse(data, Choices(encoding="klingon"))
