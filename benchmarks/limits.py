"""Input past a limit is refused within a second, and in bounded memory.

Each input is the largest of its kind that gets past the checks before it. Its time is also given
as a multiple of the time to read the largest valid scenario.
"""

import base64
import io
import json
import sys
import time
import tracemalloc
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress

from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from bcap_core.errors import ScenarioError
from bcap_core.examples import series
from bcap_core.formats import read, to_json
from bcap_core.scenario import limits

HEADER = "name,arrival_rate,service_rate,next\n"
STATION = {"name": "A", "arrival_rate": 1, "service_rate": 2}
MOST_SECONDS, MOST_MEGABYTES = 1, 200


def filling(piece: str, opening: str = "", closing: str = "") -> str:
    """A text of the largest size that is read, made of one piece over and over."""
    return opening + piece * ((limits.FILE_BYTES - len(opening + closing)) // len(piece)) + closing


def link(data: bytes) -> str:
    """A share link that unpacks to these bytes."""
    return "#v1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()


def workbook(sheet: str, parts: int = 0) -> bytes:
    """A workbook with this XML in its one sheet, and so many further parts."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        listing = f'<sheets><sheet xmlns:r="{REL_NS}" name="S" r:id="1"/></sheets>'
        link = f'<Relationship Id="1" Type="{REL_NS}/worksheet" Target="s.xml"/>'
        words = (f'<c t="str"><v>{word}</v></c>' for word in HEADER.split(","))
        rows = f"<sheetData><row>{''.join(words)}</row>{sheet}</sheetData>"
        archive.writestr("xl/workbook.xml", f'<w xmlns="{SHEET_MAIN_NS}">{listing}</w>')
        archive.writestr("xl/_rels/workbook.xml.rels", f"<r>{link}</r>")
        archive.writestr("xl/s.xml", f'<w xmlns="{SHEET_MAIN_NS}">{rows}</w>')
        for part in range(parts):
            archive.writestr(str(part), "")
    return file.getvalue()


def stations(count: int, **fields: object) -> str:
    """JSON with so many stations."""
    return json.dumps({"stations": [{**STATION, "name": str(i), **fields} for i in range(count)]})


def timed_stations(count: int, times: int) -> str:
    """JSON whose stations each have so many measured times."""
    return stations(count, service_rate=None, service_times=" ".join(["1"] * times))


OVERSIZED: dict[str, Callable[[], str | bytes]] = {
    "file size": lambda: b" " * (10 * limits.FILE_BYTES),
    "stations": lambda: stations(38_000),
    "routes": lambda: json.dumps({"stations": [STATION], "routes": [{}] * 90_000}),
    "servers": lambda: stations(1, servers=10**9),
    "buffers": lambda: stations(1, buffers=10**300),
    "name": lambda: stations(1, name="x" * 3_000_000),
    "measured times": lambda: timed_stations(1, 1_900_000),
    "measured times in all": lambda: timed_stations(19, 99_999),
    "JSON nesting": lambda: filling("[", '{"a":'),
    "JSON nesting, few values": lambda: '{"a":' + "[" * 490_000,
    "JSON values": lambda: filling("1,", '{"a":[', "1]}"),
    "JSON strings": lambda: filling('""', "{"),
    "JSON trailing commas": lambda: '{"a":' + "[1,]," * 160_000 + "[" * 30,
    "JSON comments": lambda: '{"a":' + "/**/1" * 240_000 + "[" * 30,
    "table stations": lambda: HEADER + "".join(f"S{i},1,2,\n" for i in range(19_000)),
    "table rows": lambda: filling("a\n", HEADER),
    "table empty rows": lambda: filling("\n", HEADER, "A,1,2"),
    "table columns": lambda: filling("a,", HEADER),
    "table cells": lambda: filling("a," * 199 + "\n", HEADER),
    "table cell length": lambda: filling("a", HEADER + '"'),
    "table routes": lambda: filling("A,1,2," + "A|" * 1_999 + "\n", HEADER),
    "table measured times": lambda: filling(f"A,1,{'1 ' * 60_000}\n", "name,lambda,samples\n"),
    "link length": lambda: filling("%25", "#v1.eN"),
    "link unpacked": lambda: link(bytes(40_000_000)),
    "link nesting": lambda: link(b"[" * limits.FILE_BYTES),
    "workbook unpacked": lambda: workbook(" " * 40_000_000),
    "workbook elements": lambda: workbook("<row/>" * 1_000_000),
    "workbook nesting": lambda: workbook("<a>" * 110_000),
    "workbook parts": lambda: workbook("", parts=5_000),
    "workbook rows": lambda: workbook("<row><c><v>1</v></c></row>" * 39_000),
    "workbook columns": lambda: workbook("<row>" + "<c><v>1</v></c>" * 59_000 + "</row>"),
}


def cost_of_reading(data: str | bytes) -> tuple[float, float]:
    """Processor seconds, and in a second reading the peak of megabytes."""
    start = time.process_time()
    with suppress(ScenarioError):
        read(data)
    seconds = time.process_time() - start
    tracemalloc.start()
    with suppress(ScenarioError):
        read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main() -> int:
    """Print the cost of each refusal. Fails if one is too slow or too large."""
    valid, _ = cost_of_reading(to_json(series(limits.STATIONS)))
    print(f"Reading {limits.STATIONS:,} valid stations takes {valid:.2f} s.\n")
    print(f"{'Past the limit of':28}{'Seconds':>8}{'× valid':>9}{'MB':>6}")
    met = True
    for name, make in OVERSIZED.items():
        seconds, megabytes = cost_of_reading(make())
        print(f"{name:28}{seconds:8.2f}{seconds / valid:9.1f}{megabytes:6.0f}")
        met &= seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
