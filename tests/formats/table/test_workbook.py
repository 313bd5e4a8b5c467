"""Workbooks written by openpyxl, and the other ways in which programs write the same XML."""

import datetime
import re
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from bcap_core.formats import parse, read, table_rows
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
