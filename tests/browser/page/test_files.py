"""Opening, pasting, dropping, saving and exporting."""

import csv
import io
import json

import openpyxl
import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    answer,
    button,
    cell,
    choose,
    downloaded,
    expect_result_of,
    field,
    line,
    open_file,
    open_network,
    open_tab,
    optimize,
    pair,
    paste,
    retype,
    saved_scenario,
    share_link,
    single,
)

HOSTILE = [
    "<img src=x onerror=alert(1)>",
    "=1+1",
    "__proto__",
    "Say \"hi\"\nthen 'bye'",
    "倉庫 مخزن",
]


def rows(arrival_rate):
    return [
        ["Station", "Arrival rate", "Service rate", "Machines", "Buffers"],
        ["Cut", arrival_rate, 10, 1, 1],
        ["Weld", "", 5, 1, 2],
    ]


def table(arrival_rate, separator="\t"):
    return "\r\n".join(separator.join(map(str, row)) for row in rows(arrival_rate))


def exported(page, item):
    return downloaded(page, lambda: choose(page, "Export", item))


def test_a_saved_file_opens_again_with_its_design(shared):
    open_network(shared, pair(name="Two steps"))
    optimize(shared)
    name, text = downloaded(shared, lambda: shared.keyboard.press("Control+s"))
    assert name == "two-steps.json"
    assert bcap.parse(text).buffers == bcap.optimize(bcap.from_document(pair())).buffers

    with shared.expect_file_chooser() as chooser:
        open_network(shared, single())
        shared.keyboard.press("Control+o")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})
    expect_result_of(shared, json.loads(text))


def test_unfinished_work_is_saved_as_it_stands(shared):
    open_network(shared, single())
    retype(cell(shared, "Service rate", "Desk"), "ask Ops")
    text = downloaded(shared, button(shared, "Save").click)[1]
    assert json.loads(text)["stations"][0]["service_rate"] == "ask Ops"


def test_spreadsheet_cells_are_pasted_anywhere(shared):
    open_network(shared, single())
    answer(shared).focus()
    paste(shared, table(3))
    expect_result_of(shared, pair(cut={"arrival_rate": 3}))

    cell(shared, "Name", "Cut").click()
    paste(shared, table(2))
    expect_result_of(shared, pair(cut={"arrival_rate": 2}))

    open_tab(shared, "JSON")
    field(shared, "Scenario JSON").fill("name,arrival_rate,service_rate,colour\nDesk,1,2,red")
    expect(answer(shared).locator(".notices")).to_contain_text("colour")


def test_refused_text_stays_in_the_dialog_to_be_put_right(shared):
    choose(shared, "Open", "Paste")
    area = field(shared, "Table, JSON or link")
    expect(area).to_be_focused()
    paste(shared, "Dear all")
    button(shared.get_by_role("dialog"), "Open").click()
    expect(shared.get_by_role("dialog").get_by_role("alert")).to_contain_text("not a scenario")
    expect(area).to_have_value("Dear all")

    area.fill(table("1.2"))
    button(shared.get_by_role("dialog"), "Open").click()
    expect_result_of(shared, pair(cut={"arrival_rate": 1.2}))


def test_a_dropped_workbook_and_a_european_csv_open(shared, tmp_path):
    book = openpyxl.Workbook()
    for row in rows(3.5):
        book.active.append(row)
    book.save(tmp_path / "line.xlsx")
    devtools = shared.context.new_cdp_session(shared)
    data = {"items": [], "files": [str(tmp_path / "line.xlsx")], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        devtools.send("Input.dispatchDragEvent", {"type": kind, "x": 600, "y": 300, "data": data})
    expect_result_of(shared, pair(cut={"arrival_rate": 3.5}))
    expect(shared.locator("body.dropping")).to_have_count(0)

    open_file(shared, "line.csv", table("2,5", ";").encode("utf-16"))
    expect_result_of(shared, pair(cut={"arrival_rate": 2.5}))


@pytest.mark.parametrize(
    ("name", "content", "clue"),
    [
        ("typo.json", b'{"version": 1 "stations": []}', "line 1, column 15"),
        ("huge.csv", b"a," * 3_000_000, "limit"),
        ("photo.xlsx", b"PK\x03\x04\0\0", "workbook"),
    ],
    ids=["typo", "huge", "damaged"],
)
def test_a_refused_file_says_why_and_leaves_the_work_alone(shared, name, content, clue):
    open_network(shared, pair(name="Mine"))
    open_file(shared, name, content)
    dialog = shared.get_by_role("dialog", name=f"{name} could not be opened")
    expect(dialog.get_by_role("alert")).to_contain_text(clue)
    expect(field(shared, "Network name")).to_have_value("Mine")


def test_the_template_opens_as_it_comes(shared):
    name, text = downloaded(shared, lambda: choose(shared, "Open", "template"))
    with shared.expect_file_chooser() as chooser:
        choose(shared, "Open", "File")
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})
    expect_result_of(shared, bcap.to_document(bcap.parse(text)))


def test_results_are_exported_as_csv_and_json(shared):
    open_network(shared, single(buffers=1) | {"name": "Help desk"})

    name, text = exported(shared, "Results as CSV")
    (desk,) = csv.DictReader(io.StringIO(text))
    assert (name, desk["name"]) == ("help-desk-results.csv", "Desk")
    figures = [float(desk[key]) for key in ("throughput", "full", "network_wip", "network_cost")]
    assert figures == pytest.approx([6 / 7, 1 / 7, 4 / 7, 1])

    optimize(shared)
    results = json.loads(exported(shared, "Results as JSON")[1])
    assert results["plan"]["before"]["throughput"] == pytest.approx(6 / 7)
    again = bcap.evaluate(bcap.from_document(results["scenario"]))
    assert results["objective"] == pytest.approx(again.objective)


def test_hostile_names_stay_text_and_survive_every_way_out(shared):
    document = line(len(HOSTILE), name="x") | {"name": HOSTILE[0], "currency": "<b>"}
    for station, name in zip(document["stations"], HOSTILE, strict=True):
        station["name"] = name
    for route, source, target in zip(document["routes"], HOSTILE, HOSTILE[1:], strict=False):
        route.update({"from": source, "to": target})
    open_network(shared, document)
    optimize(shared)

    names = shared.locator("#dock .name-column textarea")
    assert [name.input_value() for name in names.all()] == HOSTILE
    for tab in ("Results", "Marginals"):
        open_tab(shared, tab)
        expect(shared.locator("#dock").get_by_role("rowheader")).to_have_text(HOSTILE)
        expect(shared.locator("img, b")).to_have_count(0)

    ours = saved_scenario(shared)
    assert [station.name for station in ours.stations] == HOSTILE
    assert bcap.parse(share_link(shared)) == ours
    assert bcap.parse(exported(shared, "Table as CSV")[1]).stations == ours.stations
    cells = list(csv.reader(io.StringIO(exported(shared, "Results as CSV")[1])))
    assert cells[2][0] == "'=1+1"
    assert exported(shared, "Ciw script")[1] == bcap.to_ciw(ours)
