"""Each sheet that a trade might keep is read as its author meant."""

import pytest

from tests.formats.meant_sheets import MEANT, outcome_of

ASKED = {
    "Abfuellung_Linie3.csv": ["decimal_mark=,"],
    "bed_base_2023-24.csv": ["decimal_mark=."],
    "skill_summary_export.csv": ["B=hour"],
    # Their authors keep the times apart from the availability, as a repair time does.
    "laundry_hotel_linen.csv": ["repair_time=5 min"],
    "VSM_cabinet_doors.xlsx": ["repair_time=5 min"],
    "second/moebelwerk.csv": ["repair_time=5 min"],
    "second/sawmill.tsv": ["B=servers", "E=buffers", "repair_time=5 min"],
    "second/coffee.csv": ["arrivals=unlimited"],
    "second/car_wash.tsv": ["arrivals=unlimited"],
    "second/emergency.csv": ["B=servers"],
    "second/vaccine_site.tsv": ["D=buffers"],
    # Its demand is per week, so it needs the working hours, or else a rate per hour.
    "second/wafer_fab.csv": ["arrivals=2.5/h"],
    "third/lackiererei.csv": ["C=servers"],
    "third/tablet_packaging_OEE.xlsx": ["C=servers"],
    "third/clinica_urgencias.csv": ["B=servers"],
    # Jobs that fail may as well be done again.
    "third/ci_pipeline.csv": ["G=scrap"],
}
"""The sheets that need an answer other than the assumed one."""


@pytest.mark.parametrize("name", MEANT)
def test_a_sheet_is_read_as_meant(name):
    _, answers, faults = outcome_of(name)
    assert (answers, faults) == (ASKED.get(name, []), [])
