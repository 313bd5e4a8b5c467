"""A cap on the work in process sets a line's throughput and its cycle time."""

from dataclasses import replace

from bcap_core.scenario import UNLIMITED, Objective, Scenario, Station
from bcap_core.teaching.lessons.base import Lesson, Step, changed, line

NAMES = ("Cut", "Bend", "Weld", "Paint")
RATE = 6
"""The frames that each station can make in an hour."""


def build(title: str) -> Lesson:
    """Four like exponential stations, never short of orders or room, and a number of pallets.

    Simulation answers on the page. The text quotes the closed form, so that it need not wait.
    """
    first, *others = (Station(name, RATE, max_servers=1) for name in NAMES)
    goal = Objective(server_cost=1, buffer_cost=0, target_throughput=4.4)
    base = line(title, replace(first, arrival_rate=UNLIMITED), *others, objective=goal)
    size = len(NAMES)

    def with_pallets(count: int) -> Scenario:
        return changed(replace(base, conwip=count), buffers=UNLIMITED)

    def made(count: int) -> float:
        return RATE * count / (count + size - 1)

    def outcome(count: int) -> str:
        rate, minutes = made(count), 60 * count / made(count)
        return f"The line makes {rate:.1f} frames an hour, and each takes {minutes:.0f} minutes."

    return Lesson(
        title,
        question=f"A frame needs {60 // RATE} minutes, on average, at each of {size} stations, and "
        "rides on a pallet from start to finish. With 1 pallet the line makes "
        f"{made(1):.1f} frames an hour, though every station could make {RATE}. What do more "
        "pallets gain, and what do they cost?",
        scenario=with_pallets(1),
        steps=(
            Step(
                f"Try {size} pallets, one for each station",
                with_pallets(size),
                f"{outcome(size)} Frames bunch up, so each station is idle "
                f"{1 - made(size) / RATE:.0%} of the time.",
                view="time",
            ),
            Step(
                "Try 12",
                with_pallets(12),
                f"{outcome(12)} Three times the pallets give {made(12) / made(size) - 1:.0%} more.",
                view="time",
            ),
            Step(
                "Try 27",
                with_pallets(27),
                f"{outcome(27)} It is worked on for {60 * size // RATE} of them, and waits for "
                "the rest.",
                view="time",
            ),
            Step(
                f"Go back to {size}, with constant times",
                changed(with_pallets(size), scv=0),
                f"The line makes {RATE} frames an hour, and each takes {60 * size // RATE} "
                "minutes. No frame ever waits: the other pallets only made up for variability.",
                view="time",
            ),
        ),
        explanation=(
            "Little’s law says that work in process = throughput × time in the network, "
            "whatever the "
            f"service times. With 12 pallets, 12 = {made(12):.1f} an hour × {12 / made(12):.1f} "
            "hours. Throughput can never pass the bottleneck’s rate, so near it more work in "
            "process buys little but a longer stay.",
            f"With {size} like stations and exponential times, w pallets give a throughput of "
            f"{RATE} × w / (w + {size - 1}), by mean value analysis. Each further pallet adds "
            f"{60 // RATE} minutes to a job’s stay, and less throughput than the one before. A "
            "cap of this kind is called CONWIP, for constant work in process.",
        ),
    )
