from dataclasses import replace

import pytest

import bcap_core as bcap
from bcap_core import Objective, Scenario, Station
from bcap_core.words import Noun, is_priced, money, percent

PLAIN = Scenario((Station("Desk", 2, 1),))


@pytest.mark.parametrize(
    ("typed", "one", "many"),
    [
        ("", "job", "jobs"),
        ("bed", "bed", "beds"),
        ("press", "press", "presses"),
        ("bus", "bus", "buses"),
        ("delivery", "delivery", "deliveries"),
        ("bay", "bay", "bays"),
        ("beds", "beds", "beds"),
        ("person / people", "person", "people"),
        ("койка", "койка", "койка"),
    ],
)
def test_a_noun_has_its_plural(typed, one, many):
    assert Noun.of(typed, "job") == Noun(one, many)


@pytest.mark.parametrize(
    ("share", "text"),
    [(0.1837, "18%"), (0.0471, "4.7%"), (0, "0%"), (1, "100%"), (0.9996, "99.96%")],
)
def test_only_all_is_a_hundred_percent(share, text):
    assert percent(share) == text


@pytest.mark.parametrize(
    ("currency", "value", "text"),
    [("€", 12, "€12"), ("€", 12.5, "€12.50"), ("CHF", 123456.7, "123,457 CHF"), ("", 4.5, "4.5")],
)
def test_money_has_its_currency(currency, value, text):
    assert money(replace(PLAIN, currency=currency), value) == text


@pytest.mark.parametrize(
    ("change", "priced"),
    [
        ({}, False),
        ({"objective": Objective(penalty=1000)}, False),
        ({"objective": Objective(target_throughput=0.9)}, False),
        ({"objective": Objective(max_loss=0.05)}, False),
        ({"objective": Objective(server_cost=40)}, True),
        ({"objective": Objective(penalty=50)}, True),
        ({"objective": Objective(budget=3)}, True),
        ({"stations": (Station("Desk", 2, 1, buffer_cost=0),)}, True),
        ({"model": "published"}, True),
    ],
)
def test_a_cost_counts_once_something_has_a_price(change, priced):
    assert is_priced(replace(PLAIN, **change)) is priced


def test_the_papers_examples_keep_their_prices_under_any_model():
    assert is_priced(replace(bcap.example("series-3"), model="blocking"))
