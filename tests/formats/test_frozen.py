"""Files and links that users have must open for ever. Add to `frozen/`; never change it."""

from pathlib import Path

import pytest

from bcap_core.formats import load
from bcap_core.scenario import UNLIMITED, Objective, Route, Scenario, Station

FROZEN = Path(__file__).with_name("frozen")

EVERY_FIELD = Scenario(
    stations=(
        Station("Säge", 1 / 0.3, UNLIMITED, 0.25, 2, 0, 1, 4, server_cost=30, x=-12.5, y=40),
        Station("=1+1", 8, 0.5, 0, 1, 3, None, None, 2, 9, buffer_cost=0, mtbf=40, mttr=1.5),
        Station("Glue: a|b", service_rate=4, scv=4),
        Station("塗装", service_rate=0.25, scv=0.25),
    ),
    routes=(
        Route("Säge", "=1+1", 0.6),
        Route("Säge", "Glue: a|b", 0.3),
        Route("Glue: a|b", "塗装"),
    ),
    objective=Objective(server_cost=20, buffer_cost=2.5, budget=250),
    model="exact",
    method="powell",
    seed=7,
    name='Every field, = "quoted"',
    description="Invented data.\nSecond line.",
    time_unit="hour",
    currency="€",
)


@pytest.mark.parametrize(
    "kind", ["typed.json", "saved.json", "saved.csv", "sheet.xlsx", "link.txt"]
)
def test_version_1_opens(kind):
    assert load(FROZEN / f"v1-{kind}") == EVERY_FIELD
