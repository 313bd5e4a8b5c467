"""Tables as people save them give the clean result, or a message that names the cause."""

import pytest

from bcap_core.formats import parse, read, template, to_document
from bcap_core.scenario import UNLIMITED, Objective, Route
from tests.formats.support import CSV, WORKSHOP, changed, refusal, remarks

HEADER = CSV.splitlines()[0]
NEXT = "Weld: 0.6 | Glue: 0.4"
EUROPEAN = CSV.replace(",", ";").replace(".", ",")


def with_column(heading, *cells):
    added = (heading, *cells, "", "", "")
    return "".join(f"{line},{cell}\n" for line, cell in zip(CSV.splitlines(), added, strict=False))


@pytest.mark.parametrize(
    "text",
    [
        *(CSV, template(), EUROPEAN, "sep=;\n" + EUROPEAN, EUROPEAN.replace(";", "\t")),
        *(CSV.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", "\n,,,,,,\n", ",,\n")),
        CSV.replace(",", " , "),
        CSV.replace(",,", ",-,").replace("0,\n", "0,exit\n"),
        CSV.replace(",\n", "\n"),
        "".join(f",,{line}\n" for line in CSV.splitlines()),
        changed(CSV, HEADER, " NAME,Arrival Rate,service-rate,SCV,Servers:,Buffer  size,Next"),
        changed(CSV, HEADER, "station,lambda,mu,s²,machines,buffer,goes to"),
        changed(CSV, HEADER, ',λ,"Service rate, µ",c_s^2,c,Buffers (not incl. servers),to'),
        changed(CSV, "1.5", "150%"),
        changed(CSV, NEXT, "weld:60%|GLUE : 40 %|"),
        changed(CSV, NEXT, "Weld (60%); Glue (2/5)"),
        changed(CSV, NEXT, '"Weld 60%, Glue 40%"'),
        changed(CSV, NEXT, '"Weld: 0,6\nGlue: 0,4"'),
        with_column("notes").replace(",notes", ","),
        with_column("mtbf,mttr", "0,0", "0,", ","),
        changed(CSV, "0,\n", "0,exit: 100%\n"),
        changed(CSV, NEXT, "Ｗeld: 0.6 | Glue: 0.4"),
    ],
)
def test_other_spellings_give_the_same_scenario_in_silence(text):
    reading = read(text)
    assert (reading.scenario, reading.notices) == (WORKSHOP, ())


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Line 3; after the rebuild, 2024\n\nStation,data\n" + CSV, "Line 3"),
        ("[Draft]\n" + EUROPEAN, "[Draft]"),
        (changed(CSV, "Weld,,", "# bonded parts\nWeld,,"), "# bonded parts"),
        (CSV + "\nSource: time study\n", "Source: time study"),
        (CSV + "Total,4,19,,4,1,\n", "Total"),
        (CSV + "Total,,,,4,1,\n", "Total"),
        (with_column("Owner", '"on two\nlines"', '"Big" saw'), '"Owner"'),
        (with_column("Model", "XR-7"), '"Model"'),
        (with_column("capacity", 3, 1, 1), '"capacity"'),
        (with_column("Step", 10, 20, 30), '"Step"'),
        (with_column("", "loose"), "column H"),
        (with_column("throughput,loss_rate,busy,blocked,idle,queue,wip,full", "1," * 7), '"wip"'),
    ],
)
def test_what_is_left_out_is_named_in_a_notice(text, named):
    assert parse(text) == WORKSHOP
    assert named in remarks(text)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (changed(CSV, ",10,", ',"1,200",'), 2, ['"Cut"', "service_rate", '"1,200" is ambiguous']),
        (changed(CSV, ",10,", ",1,200,"), 2, ["8 cells", "1,200"]),
        (changed(CSV, ",5,", ",5,5,"), 3, ["8 cells", "ambiguous"]),
        (changed(EUROPEAN, ";10;", ";1.200;"), 2, ['"1.200" is ambiguous']),
        ("name;arrival_rate;service_rate\nA;1;1,200", 2, ["ambiguous"]),
        ("name\tarrival_rate\tservice_rate\nA\t1\t1,200", 2, ["ambiguous"]),
        (changed(EUROPEAN, " | ", ";"), 2, ["8 cells", "quotes"]),
        (changed(CSV, "buffers", "Capacity"), 1, ['"Capacity" is ambiguous', "count the servers"]),
        (changed(CSV, "buffers", "buffers (incl. servers)"), 1, ["servers not included"]),
        (changed(CSV, "buffers", "bufers"), 1, ['Did you mean "buffers"?']),
        (with_column("machines", 3), 1, ['"servers" and "machines" both']),
        (with_column("notes", '"never closed'), 2, ["not closed"]),
        (changed(CSV, "Weld,,5", "Weld,,five"), 3, ['"Weld"', '"five"']),
        (changed(CSV, "Weld,,5", "Weld,,"), 3, ["service_rate is missing"]),
        (CSV + "Paint\n", 5, ['"Paint"', "service_rate is missing"]),
        (changed(CSV, "Weld,,", ",,"), 3, ["name is empty"]),
        (changed(CSV, "Glue,,", "Weld,,"), 4, ["Two stations"]),
        (changed(CSV, "Glue: ", "Gleu: "), 2, ['no station "Gleu"', 'mean "Glue"?']),
        (changed(CSV, NEXT, "Weld | Glue"), 2, ["Give each route its probability"]),
        (changed(CSV, NEXT, "Weld: 60 | Glue: 40"), 2, ["60%"]),
        (with_column("time_unit", "hour", "minute"), None, ["rows differ"]),
        (changed(CSV, NEXT, "Weld: 60% | exit: 60%"), 2, ["adds up to 1.2"]),
        (changed(CSV, NEXT, "Weld | exit: 10%"), 2, ["adds up to 1.1"]),
        (changed(CSV, "buffers", "max capacity"), 1, ["ambiguous"]),
        ("name,lambda,mu,buffers,K\nA,1,2,,3", 1, ['"K" is ambiguous']),
        (changed(CSV, "service_rate", "service rate (min/job)"), 1, ["that of a time"]),
        (changed(CSV, "service_rate", "service time (jobs/h)"), 1, ["that of a rate"]),
        (changed(CSV, "service_rate", "service time (pph)"), 1, ["that of a rate"]),
        (changed(CSV, "service_rate", "service rate (total)"), 1, ["all servers together"]),
        (changed(CSV, ",10,", ",10 min,"), 2, ["must be a rate", "is a time"]),
        (changed(CSV, ",10,", ",1:30,"), 2, ["must be a rate", "is a time"]),
        (changed(CSV, "service_rate", "effort"), 1, ['"service_time"', '"effort"']),
        (changed(CSV, "arrival_rate", "arrivals (thousands)"), 2, ["multiples"]),
        (changed(CSV, "buffers", "buffer (after station)"), 2, ["before it"]),
        (changed(CSV, ",2,1,", ",2,lots,"), 2, ['write "unlimited"']),
        (with_column("Probability", 0.6), 2, ['"Probability"', "Weld: 60%"]),
        (HEADER, None, ["no stations"]),
    ],
)
def test_ambiguous_and_wrong_tables_name_the_cause(text, line, words):
    assert refusal(text, *words).place.line == line


def test_the_files_other_numbers_settle_a_decimal_comma():
    text = changed(EUROPEAN, ";10;", ";1,125;")
    assert parse(text).stations[0].service_rate == 1.125
    assert '"1,125"? Assumed: 1.125 (a decimal comma)' in remarks(text)


def test_rows_form_a_line_without_the_column_next():
    scenario = parse("Station\tLambda\tService time\nA\tunlimited\t2\nB\t\t4\nC\t\t5")
    assert scenario.routes == (Route("A", "B"), Route("B", "C"))
    assert scenario.stations[0].arrival_rate == UNLIMITED


@pytest.mark.parametrize(
    "header",
    [
        "name,Arrivals per hour,service_time_s,SD [min],MTBF (h),MTTR (minutes)",
        "name,Arrivals (pph),Service time (s),SD (min),MTBF (hrs),MTTR (min)",
        "name,Arrivals (1/h),Service time (s),SD (min/job),MTBF in hours,MTTR (min)",
        "name,arrivals,service time,sd,mtbf,mttr\n,jobs/h,sec,min,hours,min",
    ],
)
def test_units_in_headings_are_converted(header):
    text = f"{header}\nA,30,90,0.75,8,15"
    scenario = parse(text)
    (station,) = scenario.stations
    assert (station.arrival_rate, station.service_rate, station.scv) == (30, 40, 0.25)
    assert (station.mtbf, station.mttr, scenario.time_unit) == (8, 0.25, "hour")
    assert to_document(scenario)["stations"][0]["service_time"] == "90 s"


@pytest.mark.parametrize(
    ("header", "why"),
    [
        ("name,arrivals per day,service time (min),sd (min)", "working hours"),
        ("name,arrivals (1/h),service time (min),patience", '"patience" has no unit'),
    ],
)
def test_units_that_cannot_be_converted_are_refused(header, why):
    refusal(f"{header}\nA,1,1,1", "different time units", why)


def test_the_scenarios_time_unit_holds_for_columns_that_name_none():
    (station,) = parse("name,arrival_rate,service time (min),time_unit\nA,10,3,hours").stations
    assert (station.arrival_rate, station.service_rate) == (10, 20)


def test_a_column_without_a_unit_among_others_is_named():
    assert '"service time" has no unit. Assumed: hours' in remarks(
        "name,arrivals/h,service time\nA,10,3"
    )


def test_units_that_are_unknown_and_differ_are_named():
    assert "not converted" in remarks("name,lambda (1/uur),service time (tel)\nA,10,3")
    assert read("name,lambda (1/tel),service time (tel)\nA,10,3").notices == ()


def test_demand_filled_down_a_line_is_named():
    assert "joining at every station" in remarks("name,demand,mu\nA,4,5\nB,4,5")
    assert read("name,demand,mu\nA,4,5\nB,,5").notices == ()


def test_an_exported_result_is_not_taken_for_a_target():
    assert "rename" not in remarks(with_column("throughput", 3.6, 2.2, 1.4))


def test_a_markdown_table():
    scenario = parse("| name | lambda | mu |\n|:---|---:|---|\n| A | 1 | 2 |\n| B | | 3 |")
    assert [station.service_rate for station in scenario.stations] == [2, 3]


def test_remarks_in_headings_that_change_the_meaning():
    header = "name,lambda,mu,Servers (min),Servers (max),CV (%),Server cost,Budget"
    scenario = parse(f'{header}\nA,1,2,3,4,50,"$1,250.50",9000 €')
    (station,) = scenario.stations
    assert (station.servers, station.min_servers, station.max_servers) == (1, 3, 4)
    assert (station.scv, station.server_cost) == (0.25, 1250.5)
    assert scenario.objective == Objective(budget=9000)


def test_measured_times_in_a_cell():
    (station,) = parse("name,arrival_rate,service_times\nA,1,2 4 6").stations
    assert (station.service_rate, station.scv) == (0.25, 0.25)
