"""The preview of a table that leaves a doubt."""

import re

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from bcap_core.formats import Choices
from tests.browser.page.steps import (
    answer,
    button,
    cell,
    choose,
    expect_result_of,
    field,
    open_file,
    open_network,
    optimize,
    paste,
    retype,
    saved_scenario,
    sentence,
    single,
)
from tests.browser.support import wait_for_engine
from tests.browser.teaching.test_report import printed
from tests.formats.table.test_cases import CASES


def previewed(page, text):
    open_network(page, single())
    answer(page).focus()
    paste(page, text)
    return page.get_by_role("dialog", name="Check the table")


def test_twelve_stations_go_from_paste_to_printed_report_in_eight_actions(shared):
    text = (CASES / "twelve-stations.tsv").read_text()
    open_network(shared, single())
    answer(shared).focus()
    dialog = shared.get_by_role("dialog")
    shared.evaluate("""() => {
        window.actions = 0;
        for (const type of ["pointerdown", "paste", "beforeinput"]) {
            addEventListener(type, () => (window.actions += 1), true);
        }
    }""")

    paste(shared, text)
    expect(dialog.get_by_role("radio", name="Never starved")).to_be_checked()
    dialog.get_by_role("radio", name="Constant").click()
    dialog.get_by_role("radio", name="55 per hour").click()
    button(dialog, "Open").click()
    expect(shared.locator("#dock")).to_contain_text("OP120 Pack")
    shared.get_by_role("radio", name="Buffers only").click()
    shared.get_by_role("button", name="Optimize").click()
    expect(shared.locator("body")).to_have_attribute("data-engine", "busy")
    wait_for_engine(shared)
    shared.evaluate("window.print = () => document.body.setAttribute('data-printed', '')")
    choose(shared, "Export", "report")
    expect(shared.locator("body")).to_have_attribute("data-printed", "")

    assert 0 < shared.evaluate("actions") <= 8
    report = printed(shared)["text"]
    assert [word for word in ("OP120 Pack", "42 s", "240 min", "55") if word not in report] == []
    scenario = saved_scenario(shared)
    assert scenario.objective.target_throughput == pytest.approx(55 / 3600)
    assert {station.scv for station in scenario.stations} == {0}


HOSPITAL = """\
Unit\tAdmissions per day\tLength of stay (days)\tBeds\tGoes to
ED\t3\t0.5\t5\tWard
Ward\t\t2\t6\tRehab
Rehab\t\t3\t7\t
"""


def test_a_three_unit_hospital_goes_from_paste_to_its_bed_counts(shared):
    dialog = previewed(shared, HOSPITAL)
    button(dialog, "Open").click()
    expect(shared.locator("#dock")).to_contain_text("Rehab")
    shared.get_by_role("radio", name="Beds only").click()
    choose(shared, "Add a limit", "refused")
    retype(shared.locator(".limits input"), "5")
    optimize(shared)

    expect(sentence(shared)).to_contain_text(re.compile(r"Add \d+ beds.*Rehab.*Refusals fall"))
    expect(answer(shared)).not_to_contain_text(re.compile("Cost|Objective"))
    units = ("ED", "Ward", "Rehab")
    beds = [int(cell(shared, "Servers", unit).input_value()) for unit in units]
    button(answer(shared), "Adopt").click()
    hospital = saved_scenario(shared)
    assert hospital.objective.max_loss == 0.05
    assert [station.servers for station in hospital.stations] == beds
    assert sum(beds) == sum(bcap.optimize(hospital).servers)
    # By Little's law the patients let in fill 95% of 3 x 5.5 beds. Three units that each
    # refused 1% by Erlang B would need 6 + 13 + 17.
    assert 0.95 * 3 * 5.5 < sum(beds) < 6 + 13 + 17
    assert bcap.simulate(hospital).loss_fraction < 0.06


def test_the_preview_speaks_in_the_headings_words_which_can_be_changed(shared):
    dialog = previewed(shared, HOSPITAL)
    network = dialog.get_by_role("region", name="The network")
    expect(network).to_contain_text("6 beds")
    expect(field(dialog, "Meaning of Beds").locator("option:checked")).to_have_text("Beds")
    expect(dialog.locator(".preview-parts")).not_to_contain_text(re.compile("job|server", re.I))
    field(dialog, "Your word for a job").fill("baby")
    expect(dialog).to_contain_text("How many babies can wait")
    field(dialog, "Your word for a server").fill("")
    expect(network).to_contain_text("6 servers")
    field(dialog, "Your word for a server").fill("cot")
    shared.keyboard.press("Enter")

    expect(dialog).to_have_count(0)
    expect(shared.get_by_role("radio", name="Cots only")).to_be_visible()
    saved = saved_scenario(shared)
    assert (saved.job_name, saved.server_name) == ("baby", "cot")


def test_columns_units_and_arrivals_are_chosen_by_keyboard(shared):
    text = "Foo\tBar\tBaz\n<b>Saw</b>\t42\t2\nDrill\t30\t1"
    dialog = previewed(shared, text)
    expect(dialog.get_by_role("alert")).to_contain_text("service_time")
    expect(button(dialog, "Open")).to_be_disabled()
    field(dialog, "Meaning of Bar").focus()
    field(dialog, "Meaning of Bar").select_option("service_time")
    field(dialog, "Unit of Bar").select_option("second")
    expect(field(dialog, "Meaning of Bar")).to_be_focused()

    servers = dialog.get_by_role("group", name='"Baz"').get_by_role("radio", name="Servers")
    servers.press("Space")
    expect(field(dialog, "Meaning of Baz")).to_have_value("servers")
    expect(servers).to_be_focused()
    dialog.get_by_role("textbox", name="no arrivals").press_sequentially("60/h")
    expect(dialog.get_by_role("region", name="The network")).to_contain_text("<b>Saw</b> → Drill")
    shared.keyboard.press("Enter")

    columns = {"B": "service_time", "C": "servers"}
    meant = bcap.parse(text, Choices(columns=columns, units={"B": "s"}, arrivals="60/h"))
    expect(dialog).to_have_count(0)
    assert saved_scenario(shared) == meant


def test_pasted_text_outlives_its_preview(shared):
    text = "name\tarrival_rate\tservice_rate\nA\t1\tfast\nB\t\tslow"
    dialog = previewed(shared, text)
    expect(dialog.get_by_role("alert").locator("p")).to_contain_text(['"fast"', '"slow"'])
    expect(dialog.locator("td.faulty")).to_have_text(["fast", "slow"])
    button(dialog, "Edit the text").click()
    expect(field(shared, "Table, JSON or link")).to_have_value(text)
    button(shared.get_by_role("dialog"), "Open").click()
    expect(dialog).to_be_visible()
    expect(shared.get_by_role("dialog")).to_have_count(1)
    shared.keyboard.press("Escape")
    choose(shared, "Open", "Paste")
    expect(field(shared, "Table, JSON or link")).to_have_value(text)


def test_a_hidden_row_and_an_encoding_can_be_chosen(shared):
    data = (CASES / "hidden-row.xlsx").read_bytes()
    open_file(shared, "line.xlsx", data)
    dialog = shared.get_by_role("dialog", name="Check line.xlsx")
    expect(dialog.get_by_role("region")).to_contain_text("2 stations", timeout=30_000)
    dialog.get_by_role("radio", name="Read it too").click()
    button(dialog, "Open").click()
    expect_result_of(shared, bcap.to_document(bcap.parse(data, Choices(hidden_rows="keep"))))

    open_file(shared, "line.csv", "name,lambda,mu\n切断,1,2\nプレス,,3".encode("cp932"))
    dialog = shared.get_by_role("dialog", name="Check line.csv")
    expect(dialog.get_by_role("region")).to_contain_text("切断 → プレス")
    dialog.get_by_role("combobox", name="encoding").select_option("cp866")
    expect(dialog.get_by_role("region")).not_to_contain_text("切断")
