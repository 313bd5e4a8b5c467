"""Service from a pasted column of measured times."""

import statistics

import pytest

from bcap_core.errors import ScenarioError
from bcap_core.formats import service_from_samples

TIMES = [1.5, 2.125, 4, 0.75]


@pytest.mark.parametrize(
    "text",
    [
        "1.5\n2.125\n4\n0.75",
        "\ufeffTime 2 (min)\r\n1,5\r\n\r\n2,125\r\n4\r\n0,75\r\n",
        '"1,5"\r"2,125"\r4\r"0,75"',
        "1.5\t2.125\t4\t0.75",
        "1.5, 2.125, 4, 0.75",
        "1.5,2.125,4,0.75",
        "times\n1,5;2,125;4;0,75",
    ],
)
def test_mean_and_variability_are_the_samples(text):
    service, mean = service_from_samples(text), statistics.mean(TIMES)
    assert (service.count, service.service_time) == (4, mean)
    assert service.scv == pytest.approx(statistics.variance(TIMES) / mean**2, rel=1e-12)


def test_equal_times_have_no_variability():
    assert service_from_samples("0.1\n" * 3).scv == 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "at least two"),
        ("3", "at least two"),
        ("0\n0", "mean of 0"),
        ("1\n2\nabc", r'"abc".*Line 3'),
        ("1\n-2", "0 or more.*Line 2"),
        ("1,200\n1,300", "ambiguous"),
        ("1\t2.5\n2\t3.5", "one column"),
        ("0:30\n0:45", "0:30"),
    ],
)
def test_bad_samples_are_refused(text, words):
    with pytest.raises(ScenarioError, match=words):
        service_from_samples(text)


def test_times_may_be_numbers():
    service = service_from_samples(range(2, 7, 2))
    assert (service.count, service.service_time, service.scv) == (3, 4, 0.25)
