"""Examples from van Woensel, Andriansyah, Cruz, Smith and Kerbache (2009).

Each is a row of one of its tables, at the price ratio 1:1, and opens with the printed allocation.
"""

from dataclasses import replace

from bcap_core.examples.entry import Example, Printed
from bcap_core.examples.topologies import combined, merge, series, split
from bcap_core.scenario import Scenario

GROUP = "From the paper"


def paper_examples() -> tuple[Example, ...]:
    """Both combined networks; series, split and merge in three sizes; and section 4.1."""
    tiers = (5, 3, 3, 3, 3, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 5)
    smith_cruz = (9, 4, 4, 4, 4, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4)
    return (
        _example("combined-16", "Combined, 16 stations", combined(), _row(7, tiers, 4.9997, 22.3)),
        _example(
            "combined-16-smith-cruz",
            "Combined, 16 single servers (Smith and Cruz)",
            combined(smith_cruz=True),
            Printed(6, (1,) * 16, smith_cruz, 4.9879, None),
        ),
        _tree("series", series(3, 2), _row(3, (2,) * 3, 1.9990, 3.98)),
        _tree("series", series(7, 4), _row(4, (3,) * 7, 3.9995, 11.0)),
        _tree("series", series(15, 8), _row(5, (4,) * 15, 7.9985, 31.5)),
        _tree("split", split(3, 4), _row(3, (3,) * 3, 3.9999, 4.57)),
        _tree("split", split(7, 8), Printed(4, (3,) * 7, (2,) + (0,) * 6, 7.9995, 12.0)),
        _tree("split", split(15, 2), _row(5, (4,) + (2,) * 6 + (1,) * 8, 1.9988, 13.2)),
        _tree("merge", merge(3, 8), Printed(3, (3,) * 3, (0, 0, 2), 7.9995, 6.05)),
        _tree("merge", merge(7, 2), _row(4, (2,) * 7, 1.9996, 7.35)),
        _tree("merge", merge(15, 4), Printed(5, (2,) * 14 + (3,), (0,) * 14 + (1,), 3.9993, 16.7)),
        _example(
            "enumeration-3",
            "Complete enumeration, 3 stations",
            _bounded(series(3, 1, scv=1.5)),
            Printed(2, (2, 2, 2), (0, 0, 0), 0.99996, 3.04, decimals=5),
        ),
    )


def _row(table: int, servers: tuple[int, ...], throughput: float, objective: float) -> Printed:
    """A row with no buffers, as most are."""
    return Printed(table, servers, (0,) * len(servers), throughput, objective)


def _bounded(scenario: Scenario) -> Scenario:
    """Bounds that hold every row of Table 2, and are small enough to enumerate."""
    stations = tuple(replace(s, max_servers=3, max_buffers=3) for s in scenario.stations)
    return replace(scenario, stations=stations)


def _tree(shape: str, scenario: Scenario, printed: Printed) -> Example:
    size = len(scenario.stations)
    return _example(f"{shape}-{size}", f"{shape.capitalize()}, {size} stations", scenario, printed)


def _example(name: str, title: str, scenario: Scenario, printed: Printed) -> Example:
    opened = replace(
        scenario.with_allocation(printed.servers, printed.buffers),
        model="published",
        name=title,
        description=f"From Table {printed.table} of van Woensel, Andriansyah, Cruz, Smith and "
        "Kerbache (2009), with the allocation printed there.",
    )
    return Example(name, title, GROUP, printed, opened)
