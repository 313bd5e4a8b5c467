"""One line in `records.py` makes a field: a copy of the package gets a few, and nothing else."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import bcap_core as bcap

ADDED = {
    "Station": (
        'setup: float = declare(TIME, "Setup", "A delay.", default=1.0, also="changeover")',
        'rejects: float = declare(SHARE, "Rejects", "Thrown away.", default=0.0)',
        'shape: str = declare(Field("choice", choices=("flat", "bell")), "", "", default="flat")',
    ),
    "Objective": (
        'deadline: float | None = declare(TIME, "Deadline", "The latest.", default=None)',
        'pace: float | None = declare(RATE, "", "", default=None, goal="X fast")',
    ),
}
TABLE = """\
name,arrivals per hour,service rate per hour,Changeover (min),rejects (%),shape,deadline (min)
Cut,4,10,15,5,bell,90
Weld,,5,n/a,,,
"""


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    """Runs the copy's command line."""
    folder = tmp_path_factory.mktemp("declared")
    shutil.copytree(Path(bcap.__file__).parent, folder / "bcap_core")
    records = folder / "bcap_core/scenario/records.py"
    source = records.read_text(encoding="utf-8")
    for record, lines in ADDED.items():
        end = source.index("    def __post_init__", source.index(f"class {record}:"))
        source = source[:end] + "".join(f"    {line}\n" for line in lines) + source[end:]
    records.write_text(source, encoding="utf-8")

    def run(*words, given=""):
        call = [sys.executable, "-X", "utf8", "-m", "bcap_core", *words]
        done = subprocess.run(call, input=given, cwd=folder, capture_output=True, encoding="utf-8")
        return done.stdout or done.stderr

    return run


def test_new_fields_are_read_with_their_units_and_saved(command):
    saved = command("export", "-", "--json", given=TABLE)
    document = json.loads(saved)
    cut, weld = document["stations"]
    assert (cut["setup"], cut["rejects"], cut["shape"]) == ("15 min", 0.05, "bell")
    assert weld.keys().isdisjoint({"setup", "rejects", "shape"})
    assert document["objective"]["deadline"] == "90 min"
    table = command("export", "-", "--csv", given=saved)
    assert ",setup,rejects,shape,next,scenario_deadline," in table
    assert command("export", "-", "--json", given=table) == saved


@pytest.mark.parametrize(
    ("station", "objective", "message"),
    [
        ({"setup": -1}, {}, 'Station "A": setup must be more than 0, not -1.'),
        ({"changeover": 1}, {}, 'Did you mean "setup"?'),
        ({"shape": "bel"}, {}, 'Station "A": There is no shape "bel". Did you mean "bell"?'),
        ({}, {"deadline": "soon"}, 'deadline must be a number, not "soon".'),
        ({}, {"pace": 1, "budget": 1}, "takes one goal, but has budget and pace."),
    ],
)
def test_the_reader_and_the_schema_refuse_bad_values(command, station, objective, message):
    entry = {"name": "A", "arrival_rate": 1, "service_rate": 2}
    good = {"stations": [entry | {"setup": 2, "shape": "bell"}], "objective": {"pace": 1}}
    bad = {"stations": [entry | station], "objective": objective}
    assert message in command("export", "-", given=json.dumps(bad))
    validator = Draft202012Validator(json.loads(command("schema")))
    assert validator.is_valid(good)
    assert not validator.is_valid(bad)


def test_a_new_goal_has_a_flag(command):
    objective = json.loads(command("export", "workshop", "--pace", "3"))["objective"]
    assert objective.keys() == {"server_cost", "buffer_cost", "pace"}
    assert objective["pace"] == 3


def test_a_scenario_without_them_is_saved_as_before(command):
    assert command("export", "workshop") == bcap.to_json(bcap.example("workshop"))
