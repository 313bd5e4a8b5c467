"""Expected values from outside the package: the paper's tables and a separate simulator."""

import json
from pathlib import Path

from bcap_core.formats import parse


def rows(name):
    """The rows of one reference file, each with its `scenario` parsed."""
    lines = (Path(__file__).parent / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    found = [json.loads(line) for line in lines]
    return [{**row, "scenario": parse(json.dumps(row["scenario"]))} for row in found]
