"""Numbers as people type them."""

import pytest

from bcap_core.formats.numerals import NumeralError, decimal_mark, read_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[
            ("1.5", 1.5),
            ("1,5", 1.5),
            (",5", 0.5),
            ("5.", 5),
            ("0,333", 0.333),
            ("1234,567", 1234.567),
        ],
        *[("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1\u202f234,5", 1234.5), ("1’234", 1234)],
        *[("1,234,567", 1234567), ("12,34,567", 1234567), ("1,5E-3", 0.0015), ("−2", -2)],
        *[("33.3%", 0.333), ("7 %", 0.07), ("1/4", 0.25), ("１２", 12), (" +3 ", 3)],
    ],
)
def test_numbers_that_read_one_way(text, number):
    assert read_number(text, "unknown") == number


@pytest.mark.parametrize(
    "text", ["", "1,2,3", "1.2.3", "1 2", "1,23.4", "1/0", "10²", "1_000", "0x10", "nan", "5 min"]
)
def test_other_text_is_refused(text):
    with pytest.raises(NumeralError, match="must be a number"):
        read_number(text)


@pytest.mark.parametrize(("mark", "other"), [".,", ",."])
def test_three_digits_after_a_mark_need_the_files_mark(mark, other):
    assert read_number(f"1{mark}125", mark) == 1.125
    for unsure in (other, "unknown"):
        with pytest.raises(NumeralError, match=f"ambiguous.*Write 1125 or 1{mark}1250"):
            read_number(f"1{mark}125", unsure)


def test_the_mark_is_judged_by_numbers_that_read_one_way():
    assert decimal_mark(["1.200", "0,5", "7"]) == ","
    assert decimal_mark(["1,200", "7"], "unknown") == "unknown"
    assert decimal_mark(["0.5", "0,5"]) == "unknown"
