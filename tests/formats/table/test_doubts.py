"""Columns that could be misread, or dropped, are asked about."""

import pytest

from bcap_core.formats import Choices, parse, preview


def table(*headings, rows, names=("Cut", "Weld", "Pack")):
    lines = [("Station", "Arrivals per hour", "Service time (min)", "Servers", *headings)]
    for name, arrivals, row in zip(names, (4, "", "", ""), rows, strict=False):
        lines.append((name, arrivals, 5, 1, *row))
    return "\n".join("\t".join(map(str, line)) for line in lines)


def routes(text, **choices):
    return {(r.source, r.target): r.probability for r in parse(text, Choices(**choices)).routes}


def asked(text):
    return {q.column: q.answer for q in preview(text).questions if q.choice == "columns"}


@pytest.mark.parametrize("heading", ["Line capacity", "Room to stand", "Floor space", "Share"])
def test_numbers_under_a_heading_that_only_looks_known(heading):
    assert asked(table(heading, rows=[[0.5], [0], [0.25]])) == {"E": "unused"}


def test_amounts_that_happen_to_rise_evenly():
    text = table("Hooks", rows=[[5], [10], [15], [20]], names="PQRS")
    assert asked(text) == {"E": "unused"}


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        (["Weld"], [[4], [5], [7]]),
        (["Weld"], [[0.4], [0.5], [0.7]]),
        (["Weld"], [[4], [""], [7]]),
        (["Weld", "Pack"], [[4, 2], [5, 9], [7, 3]]),
    ],
)
def test_a_column_that_happens_to_have_a_stations_name(headings, rows):
    text = table(*headings, rows=rows)
    assert routes(text) == {("Cut", "Weld"): 1, ("Weld", "Pack"): 1}
    assert asked(text)["E"] == "unused"


def test_one_column_of_routes_is_assumed_or_chosen():
    names = ("ED", "Ward")
    shares = table("Ward", rows=[["30%"], [""]], names=names)
    assert (routes(shares), asked(shares)) == ({names: 0.3}, {"E": "route"})
    assert routes(shares, columns={"E": "unused"}) == {names: 1}
    numbers = table("Ward", rows=[[30], [""]], names=names)
    assert routes(numbers, columns={"E": "route"}) == {names: 0.3}
    assert asked(table("% to Ward", rows=[[30], [""]], names=names)) == {}


def test_a_matrix_by_the_stations_numbers():
    text = table("p(i,0)", "p_i2", "Pi3", rows=[[0.1, 0.6, 0.3], [0, 0, 1], [1, 0, 0]])
    assert routes(text) == {("Cut", "Weld"): 0.6, ("Cut", "Pack"): 0.3, ("Weld", "Pack"): 1}


def test_the_rest_of_the_jobs():
    text = table("Next", rows=[["Weld"], ["8% back to Cut, rest to Pack"], ["5% Weld; else done"]])
    assert routes(text) == {
        ("Cut", "Weld"): 1,
        ("Weld", "Cut"): 0.08,
        ("Weld", "Pack"): 0.92,
        ("Pack", "Weld"): 0.05,
    }


def test_a_time_per_batch_and_jobs_at_once_are_only_assumed():
    text = "Step,Arrivals per hour,Time per batch (min),Trays at a time\nOven,2,20,3"
    assert asked(text) == {"C": "service_time", "D": "servers"}
    station = parse(text).stations[0]
    assert (station.service_rate, station.servers) == (pytest.approx(3), 3)


def line(heading, *cells, others=("Cycle time (min)", "Workers")):
    """Two stations under a trade's headings, with one more column."""
    rows = [("Step", "Orders per hour", *others, heading)]
    rows += [("Cut", 4, *(5,) * len(others), cells[0]), ("Sew", "", *(6,) * len(others), cells[1])]
    return "\n".join("\t".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "heading", ["Machines per operator", "Nurses per bed", "Lines/day", "Qty per day"]
)
def test_a_ratio_or_a_rate_is_not_the_servers(heading):
    seen = preview(line(heading, 3, 4, others=["Cycle time (min)"]))
    assert seen.table.columns[-1].meaning == "unused"
    assert "D" in {question.column for question in seen.questions}


@pytest.mark.parametrize("heading", ["Available time (min)", "Open hours", "Machine hours/week"])
def test_opening_hours_are_not_the_service_time(heading):
    assert preview(line(heading, 40, 40, others=["Workers"])).scenario is None
    assert asked(line(heading, 40, 35)) == {"E": "unused"}


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [
        ("Storage (m2)", "unused"),
        ("Buffer (m)", "buffers"),
        ("Buffer (days)", "buffers"),
        ("Trucks waiting", "buffers"),
        ("Queue spaces per lane", "buffers"),
        ("Shelf slots", "buffers"),
        ("Conveyor before", "buffers"),
        ("Failure rate", "unused"),
    ],
)
def test_what_may_not_count_places_or_breakdowns_is_asked_about(heading, meaning):
    assert asked(line(heading, 3, 4)) == {"E": meaning}


def test_a_hint_of_buffers_is_not_taken_where_it_may_be_the_servers_or_the_table_is_whole():
    assert asked(line("Spaces", 3, 4, others=["Cycle time (min)"])) == {"D": None}
    whole = "name,arrival_rate,service_rate,servers,Shelf slots\nA,1,2,1,7"
    assert (asked(whole), parse(whole).buffers) == ({"E": "unused"}, (0,))


@pytest.mark.parametrize("other", ["Elapsed time (min)", "p95 duration (min)", "Waiting (min)"])
def test_a_longer_time_gives_way_to_the_work(other):
    text = line("Bake time (min)", 2, 3, others=[other])
    assert [station.service_rate for station in parse(text).stations] == [30, 20]


def test_a_rate_for_each_server_is_not_the_arrivals():
    (desk,) = parse("Team,Calls/hr/agent,Agents,Offered (peak hr)\nDesk,12,5,40").stations
    assert (desk.service_rate, desk.arrival_rate) == (12, 40)


def test_a_time_for_many_jobs_is_divided():
    text = line("Minutes per 100 pcs", 50, 25, others=["Workers"])
    assert [station.service_rate for station in parse(text).stations] == [120, 240]
    assert "divided by 100" in preview(text).warnings[0].message


def test_std_mins_is_a_time_unless_there_is_another():
    assert asked(line("Std mins", 2, 3, others=["Workers"])) == {"D": "service_time"}
    assert asked(line("Std mins", 2, 3)) == {"E": "service_sd"}


def test_cells_with_units_tell_what_an_unknown_column_is():
    assert asked(line("Roughly", "40 s", "2 min", others=["Workers"])) == {"D": "service_time"}


@pytest.mark.parametrize("hours", [37, 84, 168])
def test_a_weeks_hours_in_a_column_or_a_footnote(hours):
    table = "Step,Cases per week,Task time (h),Staff{}\nCheck,74,1,3{}"
    for text in (table.format(",Hours/week", f",{hours}"), table.format("", f"\n\n{hours} h week")):
        (check,) = parse(text).stations
        assert check.arrival_rate / check.service_rate == pytest.approx(74 / hours)


def test_text_laid_out_with_spaces_keeps_its_empty_cells():
    text = "A.  B.\nStep     Workers   Buffer   Cycle time (s)\nCut up   2                  30\n"
    scenario = parse(text + "Sew                4        45")
    assert (scenario.servers, scenario.buffers) == ((2, 1), (0, 4))
    assert "Line 4 does not line up" in preview(text + "A  1  2  3  4").problems[0].message


@pytest.mark.parametrize("heading", ["Stop time", "Breakdowns per month", "Hours per day"])
def test_a_column_that_cannot_be_used_alone_does_not_stop_a_whole_table(heading):
    whole = "name,arrival_rate,service_rate,servers{}\nA,1,2,1{}\nB,,3,2{}"
    text = whole.format(f",{heading}", ",3", ",4")
    assert (parse(text), asked(text)) == (parse(whole.format("", "", "")), {"E": "unused"})
