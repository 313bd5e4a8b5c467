"""A table's headings name the user's things, and the questions and the scenario use the names."""

import pytest

from bcap_core.formats import Choices, parse, preview

WARDS = "Unit,Admissions/day,LOS (days),Beds\nICU,2,3,8\nWard,4,5,24"


def words(scenario):
    return scenario.job_name, scenario.server_name, scenario.place_name


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Admissions/day,LOS (days),Beds,Buffer", ("patient", "bed", "")),
        ("Calls/h,AHT (s),Agents,Queue capacity", ("call", "agent", "")),
        ("Offered/h,AHT (s),Agents,Buffer", ("call", "agent", "")),
        ("Guests per day,Length of stay (days),Rooms,Buffer", ("guest", "room", "")),
        ("Arrivals/h,Stay (h),Bays,Waiting bays", ("", "bay", "waiting bay")),
        ("Builds per hour,Duration (s),No. of runners,Buffer", ("build", "runner", "")),
        ("Demand/h,Task time (s),Headcount,Shelf slots", ("", "person/people", "shelf slot")),
        ("arrival_rate,service_time,machines,buffers", ("", "", "")),
    ],
)
def test_the_words_come_from_the_headings(headings, expected):
    assert words(parse(f"Name,{headings}\nA,1,2,3,4")) == expected


def test_the_questions_use_them():
    questions = preview(WARDS).questions
    text = " ".join(part for q in questions for part in (q.text, *(o.label for o in q.options)))
    assert ("job" in text, "server" in text) == (False, False)
    assert "How many patients can wait" in text
    assert "one bed cost" in text


def test_a_choice_comes_before_a_column_and_a_column_before_a_heading():
    table = "Unit,Admissions/day,LOS (days),Beds,scenario_job_name\nICU,2,3,8,baby"
    assert words(parse(table)) == ("baby", "bed", "")
    chosen = Choices(job_name="child/children", server_name="server", place_name="chair")
    assert words(parse(table, chosen)) == ("child/children", "", "chair")
    assert any("many children" in q.text for q in preview(table, choices=chosen).questions)
