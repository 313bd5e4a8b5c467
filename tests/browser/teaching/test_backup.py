"""Persistent storage, and the backup of all work. Neither needs Python."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.page.steps import button, cell, choose, downloaded, field, retype
from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import NO_PYTHON

FROZEN = Path(__file__).with_name("backup-v1.json").read_text(encoding="utf-8")
"""As it was first written. It is never edited."""

ANSWERS = """window.asked = 0;
    Object.assign(navigator.storage ?? {}, {
        persist: async () => (asked += 1, %s),
        persisted: async () => asked > 0 && %s,
    });"""


def my_work(page):
    choose(page, "Open", "My work")
    return page.get_by_role("dialog")


def restore(dialog, text):
    file = {"name": "backup.json", "mimeType": "application/json", "buffer": text.encode()}
    dialog.locator("input[type=file]").set_input_files(file)


@pytest.mark.parametrize(
    ("grants", "words"), [("true", "has agreed"), ("false", "has not promised")]
)
def test_storage_is_asked_for_with_the_first_work_and_the_answer_is_told(visit, grants, words):
    page = visit("?lesson=blocking", ready=False, script=NO_PYTHON + ANSWERS % (grants, grants))
    page.get_by_role("button", name="Add a server at Wash").click()
    button(page, "Leave the lesson").click()
    assert page.evaluate("asked") == 0
    page.get_by_role("tab", name="Stations").click()
    retype(cell(page, "Servers", "Wash"), "12")
    assert page.evaluate("asked") == 1
    expect(my_work(page)).to_contain_text(words)


def test_a_backup_restores_everything_and_replaces_nothing(visit):
    page = visit(ready=False, script=NO_PYTHON)
    dialog, frozen = my_work(page), json.loads(FROZEN)
    restore(dialog, FROZEN)
    expect(dialog.get_by_role("listitem")).to_contain_text(["Help desk", "Room to wait"])
    assert accessibility_violations(page) == []
    again = json.loads(downloaded(page, button(dialog, "Back up all work").click)[1])
    assert again | {"saved": ""} == frozen | {"saved": ""}

    dialog.get_by_role("button", name="Room to wait Lesson").click()
    expect(field(page, "Note on step 1")).to_have_value("A third are lost.")
    field(page, "Title").fill("Changed since")
    page.keyboard.press("Escape")
    dialog = my_work(page)
    for told in ("listed twice: 1 item", "Already here: 2 items"):
        restore(dialog, FROZEN)
        expect(dialog).to_contain_text(told)
    kept = page.evaluate("({ ...localStorage })")

    for text, clue in [
        (FROZEN[:200], "cut off or damaged"),
        ('{"stations": []}', "not a BCAP backup"),
        (json.dumps(frozen | {"version": 2}), "has version 2"),
        (json.dumps(frozen | {"lessons": 3}), '"lessons" must be a list'),
        (json.dumps(frozen | {"work": [None, {"id": "1-2-3"}]}), "newer BCAP: 2 items"),
    ]:
        restore(dialog, text)
        expect(dialog).to_contain_text(clue)
    assert page.evaluate("({ ...localStorage })") == kept
    names = ["Changed since", "Help desk", "Room to wait"]
    assert sorted(dialog.locator("li strong").all_text_contents()) == names
