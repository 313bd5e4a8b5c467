"""Tables as factories, hospitals and call centres write them."""

import pytest

from bcap_core.formats import Choices, parse, preview, read, to_document
from bcap_core.formats.table.headings.heading import GUESS, read_heading
from bcap_core.scenario import UNLIMITED, Route
from tests.formats.support import refusal, remarks

HEADINGS = {
    "service_time": "Cycle time|CYCLE_TIME (s)|C/T|cycleTime|Task-time [min]|Avg. handle time|AHT|"
    "Length of stay (days)|ALOS|Minutes per patient|Mean treatment time|Zykluszeit (s)",
    "servers": "Workers|# Operators|No. of agents|Beds|Staffed beds|FTE|Headcount|Qty|Tellers",
    "arrival_rate": "Daily demand|Admissions/day|Calls per half hour|Calls offered|Trucks per hour",
    "interarrival": "Inter-arrival time|Time between arrivals (min)",
    "takt": "Takt|Takt time (s)",
    "yield": "First-pass yield|FPY %",
    "scrap": "Reject rate|Scrap %",
    "availability": "Uptime %|Availability",
    "buffers": "Queue capacity|Waiting chairs|Input buffer (pcs)",
    "service_sd": "Std. dev. (s)|Service time (SD)|Cycle time SD",
    "max_servers": "Max beds",
    "min_servers": "Min. agents",
    "max_wait": "Target ASA (s)|Max avg wait",
    "scenario_max_loss": "max_loss|Max refused %",
}


@pytest.mark.parametrize("meaning", HEADINGS)
def test_headings_are_known_in_any_punctuation(meaning):
    for heading in HEADINGS[meaning].split("|"):
        found = read_heading(heading)
        assert (found.meaning, found.rank < GUESS) == (meaning, True), heading


def first_station(table, **choices):
    return to_document(parse(table, Choices(**choices)))["stations"][0]


@pytest.mark.parametrize(
    ("heading", "cell", "rate_per_hour"),
    [
        ("Cycle time", "42 s", 3600 / 42),
        ("Cycle time (s)", "1,5 min", 40),
        ("Cycle time", "~2 Minuten", 30),
        ("AHT (mm:ss)", "4:30", 60 / 4.5),
        ("Task time (h:mm)", "1:30", 1 / 1.5),
        ("AHT", "0:04:30", 60 / 4.5),
        ("Task time", "1 min 30 s", 40),
        ("Service rate", "12 trucks/h", 12),
    ],
)
def test_units_in_cells(heading, cell, rate_per_hour):
    scenario = parse(f"Step\tArrivals\t{heading}\nA\t12/h\t{cell}")
    assert (scenario.time_unit, scenario.stations[0].arrival_rate) == ("hour", 12)
    assert scenario.stations[0].service_rate == pytest.approx(rate_per_hour)


def test_a_bare_clock_time_is_asked_about():
    table = "Step,Arrivals per hour,Task time\nA,1,1:30"
    refusal(table, 'How long is "1:30"?', "mm:ss")
    assert parse(table, Choices(clock="minute")).stations[0].service_rate == 40
    assert parse(table, Choices(clock="hour")).stations[0].service_rate == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Service level", "80/20"),
        ("SLA", "80% in 20 s"),
        ("Target SL", "80% within 20 seconds"),
        ("% answered in 20 s", "80"),
        ("wait_share,wait_limit (s)", "0.8,20"),
    ],
)
def test_a_call_centre_with_its_service_level(heading, cell):
    scenario = parse(f"Queue,Calls per 30 min,AHT (s),Agents,{heading}\nSales,100,180,14,{cell}")
    (sales,) = scenario.stations
    assert (sales.arrival_rate, sales.service_rate, sales.servers) == (200, 20, 14)
    assert (sales.wait_share, sales.wait_limit) == pytest.approx((0.8, 20 / 3600))
    assert (sales.buffers, scenario.job_name, scenario.server_name) == (UNLIMITED, "call", "agent")


def test_limits_of_stations_and_of_the_network():
    header = "Unit,Admissions per day,LOS (days),Beds,Max occupancy,max_wait (h),Max refused"
    scenario = parse(f"{header}\nWard,4,5,24,85%,6,5%")
    (ward,) = scenario.stations
    assert (ward.max_occupancy, ward.max_wait, scenario.objective.max_loss) == (0.85, 0.25, 0.05)
    assert (scenario.job_name, scenario.server_name) == ("patient", "bed")


def test_wrap_up_adds_to_talk_time_but_not_to_handle_time():
    table = "Queue,Calls/h,{} (s),Wrap-up (s),Agents\nSales,60,150,30,5"
    assert first_station(table.format("Talk time"))["service_time"] == "180 s"
    assert first_station(table.format("AHT"))["service_time"] == "150 s"


def test_queues_with_their_own_calls_are_not_chained():
    table = "Queue,Calls/h,AHT (s),Agents\nSales,60,150,5\nSupport,40,300,6"
    assert (parse(table).routes, parse(table).buffers) == ((), (UNLIMITED, UNLIMITED))
    assert parse(table, Choices(flow="line")).routes == (Route("Sales", "Support"),)
    assert not preview(table).is_clear


def test_a_working_day_is_asked_for_and_a_wards_day_has_24_hours():
    table = "Step,Demand per day,Cycle time (min),Workers\nSew,400,1,1"
    refusal(table, "working hours")
    assert parse(table, Choices(hours_per_day=8)).stations[0].service_rate == 480
    assert parse("Unit,Admissions/day,LOS (h),Beds\nED,40,6,12").stations[0].service_rate == 4


def test_takt_is_the_target_or_else_the_only_time():
    scenario = parse("Op,Cycle time (s),Takt (s)\nA,50,60\nB,55,60")
    assert scenario.objective.target_throughput == pytest.approx(1 / 60)
    assert first_station("Op,Takt (s),Machines\nA,50,1")["service_time"] == "50 s"


def test_availability_gives_the_missing_time_or_slows_the_station():
    table = "Op,Cycle time (s),Uptime\nA,45,90%"
    assert first_station(table)["service_time"] == "50 s"
    repaired = first_station(table, repair_time="10 min")
    assert (repaired["service_time"], repaired["mtbf"]) == ("45 s", "90 min")
    assert first_station("Op,CT (s),Uptime,MTBF (h)\nA,45,80,2")["mttr"] == "0.5 h"


@pytest.mark.parametrize("heading", ["Widgets", "Stanowiska", "No. of jigs"])
def test_a_column_that_may_be_the_servers_is_never_dropped_with_a_note(heading):
    table = f"Station,Arrivals/h,Task time (min),{heading}\nA,10,4,3\nB,,5,2"
    refusal(table, f'"{heading}" may be the number of servers')
    assert parse(table, Choices(columns={heading: "servers"})).servers == (3, 2)
    assert parse(table, Choices(columns={"D": "unused"})).servers == (1, 1)


def test_beds_come_before_nurses_with_a_question():
    table = "Unit,Admissions/day,LOS (days),Nurses,Beds\nWard,4,5,6,24"
    assert parse(table).servers == (24,)
    assert '"Nurses" may give the servers' in remarks(table)
    assert parse(table, Choices(columns={"Nurses": "servers"})).servers == (6,)


STATIONS = "Unit,Arrivals/day,LOS (days),Beds{}\nED,9,1,9{}\nICU,,2,9{}\nWard,,3,9{}\n"
PLAIN = STATIONS.format("", "", "", "")


@pytest.mark.parametrize(
    "table",
    [
        STATIONS.format(",ED,ICU,Ward", ",,10%,30%", ",,,100%", ",,,"),
        STATIONS.format(",% to ICU,% to Ward,% home", ",10,30,60", ",0,100,0", ",-,-,100"),
        STATIONS.format(",→ ICU,→ Ward", ",0.1,0.3", ",,x", ",,"),
        STATIONS.format(",Next 1,%,Next 2,%", ",ICU,10,Ward,30", ",Ward,100,,", ",,,,"),
        STATIONS.format(",Goes to", ',"10% ICU, 30% Ward, 60% home"', ",Ward", ",Discharge"),
        PLAIN + "\nFrom \\ To,ED,ICU,Ward\nED,,10,30\nICU,,,100\nWard,,,\n",
        PLAIN + "\nRouting\nFrom,To,Share\nED,ICU,0.1\nED,Ward,0.3\nICU,Ward,\n",
    ],
)
def test_routes_in_other_forms(table):
    routes = (Route("ED", "ICU", 0.1), Route("ED", "Ward", 0.3), Route("ICU", "Ward"))
    assert (parse(table).routes, parse(table).servers) == (routes, (9, 9, 9))


def test_routes_may_name_a_stations_number():
    scenario = parse("No.,Task,Time (s),Operators,Predecessor\n1,Cut,5,1,-\n2,Sew,6,2,1")
    assert scenario.routes == (Route("Cut", "Sew"),)


def test_an_empty_column_under_a_loose_heading_does_not_take_the_line_apart():
    assert parse("Op,CT (s),Onward\nCut,5,\nSew,6,").routes == (Route("Cut", "Sew"),)
    refusal("Op,CT (s),Workers", "no stations")


def test_rework_goes_back():
    scenario = parse(
        "Op,CT (s),Rework %,Rework to\nLoad,5,,\nSolder,5,,\nTest,5,10,Solder\nPack,5,,"
    )
    assert scenario.routes[2:] == (Route("Test", "Pack", 0.9), Route("Test", "Solder", 0.1))


def test_a_name_that_stands_twice_may_be_a_second_visit():
    table = "name,lambda,service_time,scv\nIn,0.1,1,0\nWash,,1,0\nMill,,2,0\nWash,,3,0"
    assert refusal(table, '"Wash"', "second visit").place.line == 5
    visited = parse(table, Choices(repeats="visit"))
    # Times of 1 and 3 have the mean 2 and the variance 1.
    assert (visited.stations[1].service_rate, visited.stations[1].scv) == (0.5, 0.25)
    assert visited.routes[1:] == (Route("Wash", "Mill", 0.5), Route("Mill", "Wash"))
    assert parse(table, Choices(repeats="separate")).stations[3].name == "Wash (2)"


def test_a_buffer_after_a_station_is_the_next_ones():
    assert parse("Op,CT (s),Buffer after\nA,5,3\nB,5,4\nC,5,").buffers == (0, 3, 4)


def test_three_estimates_give_a_triangles_mean_and_variance():
    (desk,) = parse("Step,lambda,Minimum,Most likely,Maximum\nDesk,0.1,1,2,6").stations
    assert (1 / desk.service_rate, desk.scv) == pytest.approx((3, 21 / 18 / 9))


def test_stations_in_columns_and_a_demand_in_the_title():
    turned = parse("Process,Cut,Sew\nCycle time (s),30,45\nOperators,1,2")
    assert ([s.name for s in turned.stations], turned.servers) == (["Cut", "Sew"], (1, 2))
    titled = "Demand: 60 per hour\n\nProcess,Cycle time (s)\nCut,30"
    assert first_station(titled)["arrival_rate"] == "60/h"


def test_all_problems_are_reported_at_once():
    table = "name,lambda,mu,servers,next\nA,1,fast,1,B\nB,,2,1.5,Z\nC,,,1,"
    error = refusal(table, "4 problems", '"fast"', "whole number", 'no station "Z"', "missing")
    assert sorted(problem.place.line for problem in error.problems) == [2, 3, 3, 4]


def test_a_preview_of_unknown_headings_can_be_answered():
    table = "Foo\tBar\tBaz\nSaw\t42\t2\nDrill\t30\t1"
    seen = preview(table)
    assert (seen.scenario, [column.heading for column in seen.table.columns]) == (
        None,
        ["Foo", "Bar", "Baz"],
    )
    columns = {"B": "service_time", "C": "servers"}
    choices = Choices(columns=columns, units={"B": "s"}, arrivals="60/h", variability=0)
    saw = to_document(preview(table, choices=choices).scenario)["stations"][0]
    assert (saw["service_time"], saw["arrival_rate"], saw["servers"], saw["scv"]) == (
        "42 s",
        "60/h",
        2,
        0,
    )


def test_a_table_is_clear_only_if_nothing_that_decides_the_answer_is_assumed():
    assert preview("name,arrival_rate,service_time,scv\nA,1,0.5,0").is_clear
    assert not preview("name,arrival_rate,service_time\nA,1,0.5").is_clear
    reading = read("name,arrival_rate,service_rate,buffers\nA,1,2,0")
    assert [q.choice for q in reading.defaults] == ["variability", "server_cost", "buffer_cost"]


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"columns": {"Z": "servers"}}, 'no column "Z"'),
        ({"columns": {"B": "servrs"}}, 'Did you mean "servers"'),
        ({"units": {"B": "fortnight"}}, 'no unit "fortnight"'),
        ({"arrivals": "lots"}, "arrival_rate must be a number"),
        ({"variability": -1}, "scv must be 0 or more"),
    ],
)
def test_a_wrong_choice_is_a_problem(choices, words):
    (first, *_) = preview("Op,Cycle time (s)\nA,5", choices=Choices(**choices)).problems
    assert words in first.message
