"""Workbooks written by openpyxl, and the other ways in which programs write the same XML."""

import datetime
import io
import re
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from bcap_core.formats import Choices, parse, preview, read, table_rows, to_document
from tests.formats.support import ROWS, WORKSHOP, changed, refusal, remarks, repacked, workbook


def setting(address, value, number_format="General"):
    def edit(sheet):
        sheet[address] = value
        sheet[address].number_format = number_format

    return edit


@pytest.mark.parametrize(
    "edit",
    [
        None,
        setting("D2", 1.5, "0%"),
        setting("D2", "1,5"),
        setting("C2", 10, '[Red]#,##0.0 "jobs"'),
        setting("C2", 10, "0.00E+00"),
        setting("A2", CellRichText("C", TextBlock(InlineFont(b=True), "ut"))),
        setting("XFD1048576", None, "0.0"),
        lambda sheet: sheet.move_range("A1:G4", rows=3, cols=24),
    ],
)
def test_a_workbook_gives_the_same_scenario_in_silence(edit):
    reading = read(workbook(edit=edit))
    assert (reading.scenario, reading.notices) == (WORKSHOP, ())


def test_numbers_in_a_workbook_are_never_ambiguous():
    rows = [("name", "lambda", "mu", "scv", "next"), (10, 1.125, 1200, "0,5", 20), (20, None, 2)]
    scenario = parse(workbook(rows))
    assert (scenario.stations[0].arrival_rate, scenario.routes[0].target) == (1.125, "20")


def test_an_exported_table_loads_from_a_workbook():
    assert parse(workbook(table_rows(WORKSHOP))) == WORKSHOP


def test_the_sheet_with_the_stations_is_found_and_named():
    def add_sheets(sheet):
        sheet.parent.create_sheet("Cover", 0).append(["Name", "Line 3"])
        hidden = sheet.parent.create_sheet("Old", 0)
        hidden.append(ROWS[0])
        hidden.sheet_state = "hidden"
        sheet.parent.active = 1

    data = workbook([("Our line",), (), *ROWS], add_sheets)
    assert parse(data) == WORKSHOP
    assert 'from sheet "Sheet". Not used: "Cover".' in remarks(data)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (setting("C3", datetime.date(2024, 5, 1), "d-mmm"), "C3 is a date"),
        (setting("C3", datetime.time(0, 5), "mm:ss"), "C3 is a date or a time"),
        (setting("C3", 0.1, "[h]"), "C3 is a date or a time"),
        (setting("C3", "=10/2"), "C3 is a formula with no saved result"),
        (setting("C3", "#DIV/0!"), "#DIV/0!"),
        (setting("C3", True), '"TRUE"'),
    ],
)
def test_cells_that_would_be_misread_are_refused(edit, words):
    assert refusal(workbook(edit=edit), '"Weld"', words, "Row 3").place.line == 3


@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: changed(xml, b"<v>10</v>", b"<f>2*5</f><v>10</v>"),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: re.sub(rb' r="(\d+|[A-G][12])"', b"", xml),
        lambda xml: xml.decode().encode("utf-16"),
    ],
)
def test_other_programs_xml(edit):
    assert parse(repacked(workbook(), edit)) == WORKSHOP


def test_files_that_are_no_workbook():
    refusal(workbook()[:2000], "damaged or cut off")
    refusal(repacked(workbook(), lambda xml: xml[:-20]), "damaged")
    refusal(repacked(workbook(), bytes, method=zipfile.ZIP_BZIP2), "damaged")
    refusal(workbook().replace(b"xl/workbook.xml", b"xl/document.xml"), "not an .xlsx")
    refusal(workbook([("some", "text")]), "No sheet")


@pytest.mark.parametrize(
    ("value", "number_format", "typed"),
    [
        (1.5, '0.0" min"', "1.5 min"),
        (90, r"0\ \s", "90 s"),
        (datetime.timedelta(seconds=90), "mm:ss", "0:01:30"),
        (datetime.timedelta(hours=30), "[h]:mm:ss", "30:00:00"),
    ],
)
def test_a_number_format_gives_the_unit(value, number_format, typed):
    rows = [("Step", "Arrivals per hour", "Task time"), ("Cut", 1)]
    data = workbook(rows, setting("C2", value, number_format))
    assert to_document(parse(data))["stations"][0]["service_time"] == typed


def test_hours_and_minutes_may_have_been_typed_as_minutes_and_seconds():
    rows = [("Step", "Arrivals per hour", "Task time"), ("Cut", 1)]
    refusal(workbook(rows, setting("C2", datetime.time(1, 30), "h:mm")), 'How long is "1:30"')


def test_a_large_log_beside_the_stations_is_not_read():
    def add_log(sheet):
        log = sheet.parent.create_sheet("Log", 0)
        for row in [("Station", "Cycle time (s)"), *[("Cut", 5)] * 60]:
            log.append(row)

    more = b'<row><c t="n"><v>1</v></c></row>' * 300_000 + b"</sheetData>"
    data = repacked(workbook(edit=add_log), lambda xml: changed(xml, b"</sheetData>", more))
    assert parse(data) == WORKSHOP
    assert "limit" in preview(data, choices=Choices(sheet="Log")).problems[0].message


def test_one_of_several_sheets_is_chosen_and_routes_may_have_their_own():
    def add_sheets(sheet):
        for name, rows in (
            ("Later", [("name", "lambda", "mu"), ("Cut", 7, 9), ("Weld", None, 9)]),
            ("Routing", [("From", "To", "%"), ("Cut", "Weld", 60), ("Cut", "Glue", 40)]),
        ):
            other = sheet.parent.create_sheet(name)
            for row in rows:
                other.append(row)

    data = workbook([row[:6] for row in ROWS], add_sheets)
    assert parse(data) == WORKSHOP
    assert "Several sheets" in remarks(data)
    assert preview(data, choices=Choices(sheet="Later")).table.rows[0].cells == ("Cut", "7", "9")


def test_part_names_as_other_programs_write_them():
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook())) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            theirs = name.replace("workbook", "book2").replace("shared", "Shared")
            xml = old.read(name).replace(b"xl/workbook", b"xl/book2")
            new.writestr(theirs.replace("/", "\\"), xml)
    assert parse(file.getvalue()) == WORKSHOP


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "entities"),
        (b"<sheetData>", b"<sheetData>" + b" " * 9_000_000, "unpacks to more"),
        (b"<sheetData>", b"<sheetData>" + b"<row/>" * 130_000, "XML elements"),
        (b"<sheetData>", b"<a>" * 30, "nested"),
        (
            b"</sheetData>",
            b"</sheetData><mergeCells>"
            + b'<mergeCell ref="A1:XFD999999"/>' * 200
            + b"</mergeCells>",
            "filled cells",
        ),
    ],
    ids=["entities", "bytes", "elements", "nesting", "merged"],
)
def test_the_size_guards_hold(old, new, words):
    refusal(repacked(workbook(), lambda xml: changed(xml, old, new)), words)
