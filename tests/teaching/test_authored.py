"""A lecturer's own lesson, and its link."""

import json
from pathlib import Path
from urllib.parse import quote

import pytest

import bcap_core as bcap
from bcap_core.bridge.teaching import write_lesson
from bcap_core.formats.link import pack
from bcap_core.teaching.authored import read_lesson_link
from tests.teaching.closed_forms import markovian_throughput

FROZEN = (Path(__file__).parent / "frozen/lesson1-link.txt").read_text(encoding="utf-8")
"""As it was first written. It is never edited."""

DESK = {"stations": [{"name": "Desk", "arrival_rate": 1, "service_rate": 2}]}
MARKUP = '<img src=x onerror=alert(1)> & "</p>"\n**two** lines, ünï 🙂'


def step(**fields):
    return {"label": "One", "note": "A note.", "scenario": DESK, **fields}


def link_to(document):
    return f"#lesson1.{pack(json.dumps(document))}"


def test_the_first_version_of_the_link_opens():
    lesson = read_lesson_link(FROZEN)
    assert (lesson.title, lesson.question) == ("Café tills", "A second till, or room to queue?")
    assert lesson.explanation == "A till holds a customer, and serves too."
    assert [(each.label, each.note) for each in lesson.steps] == [
        ("Room for two", "Fewer walk <b>past</b>."),
        ("A second till", "Fewer still.\nWhy?"),
    ]
    found = [bcap.evaluate(each.scenario).throughput for each in lesson.steps]
    assert found == pytest.approx([markovian_throughput(8, 10, *at) for at in ((1, 2), (2, 1))])


def test_text_and_designs_come_back_as_they_were_typed():
    ward = bcap.example("call-centre")
    steps = [step(note=MARKUP, label=MARKUP), step(scenario=bcap.to_document(ward))]
    link = write_lesson({"title": MARKUP, "steps": steps}, "https://example.org/#old")
    assert link.startswith("https://example.org/#lesson1.")
    for handled in (link, f"See ({link}).", quote(link, safe="")):
        lesson = read_lesson_link(handled)
        assert (lesson.title, lesson.steps[0].label, lesson.steps[0].note) == (MARKUP,) * 3
        assert bcap.to_document(lesson.steps[1].scenario) == bcap.to_document(ward)


@pytest.mark.parametrize(
    ("document", "clue"),
    [
        ([], "must be an object"),
        ({"version": 2, "steps": [step()]}, "has version 2.*update BCAP"),
        ({"steps": []}, "no steps"),
        ({"steps": [step()] * 31}, "31 steps, and the limit is 30"),
        ({"steps": [step()], "script": ""}, 'no field "script"'),
        ({"steps": [step()], "title": 3}, "title must be text"),
        ({"steps": [step(), "two"]}, "Step 2 .* must be an object"),
        ({"steps": [step(note="n" * 2001)]}, "Step 1 .*note has 2,001 characters"),
        ({"steps": [step(label="\ud800")]}, "Step 1 .*broken character"),
        ({"steps": [step(), step(scenario=None)]}, "Step 2 .*scenario must be an object"),
        ({"steps": [step(scenario={"stations": [{"name": "Desk"}]})]}, "Step 1 .*Desk"),
    ],
)
def test_a_bad_lesson_is_refused_when_written_and_when_read(document, clue):
    with pytest.raises(bcap.ScenarioError, match=clue):
        write_lesson(document)
    with pytest.raises(bcap.ScenarioError, match=clue):
        read_lesson_link(link_to(document))


def test_the_steps_share_one_limit_on_stations():
    line = bcap.to_document(bcap.examples.series(700, 1))
    with pytest.raises(bcap.ScenarioError, match=r"By step 3 .* 2,100 stations"):
        write_lesson({"steps": [step(scenario=line)] * 4})


@pytest.mark.parametrize(
    ("link", "clue"),
    [
        (FROZEN.strip()[:-30], "cut off.*ask for the link again"),
        (FROZEN.replace("#lesson1.e", "#lesson1.f"), "damaged"),
        (FROZEN.replace("#lesson1.", "#lesson7."), "has version 7"),
        ("https://example.org/#lesson1", "holds no lesson"),
        ("#lesson1." + "A" * 500_000, "too large for a link"),
        ("#lesson1." + pack(" " * 4_100_000), "too large for a lesson"),
        ("#lesson1." + pack("[" + "1," * 600_000 + "1]"), "too large for a link"),
        ("#lesson1." + pack("[" * 100_000), "not a lesson"),
    ],
    ids=["cut", "changed", "newer", "empty", "long", "bomb", "crowded", "nested"],
)
def test_a_bad_link_says_what_is_wrong(link, clue):
    with pytest.raises(bcap.ScenarioError, match=clue):
        read_lesson_link(link)


def test_where_a_scenario_is_wanted_a_lessons_link_is_named():
    with pytest.raises(bcap.ScenarioError, match="link to a lesson"):
        bcap.parse(FROZEN)
