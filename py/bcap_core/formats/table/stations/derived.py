"""A station's own fields, from the other things that a table gives about it."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from bcap_core.errors import Place
from bcap_core.formats.quantities import Quantity
from bcap_core.formats.table.headings.meanings import SERVICE, VARIABILITY
from bcap_core.formats.table.stations.timing import Timing
from bcap_core.scenario.fields import wrong_value
from bcap_core.scenario.measured import moments

Entry = dict[str, Any]
"""One row's values by their meanings, without the empty ones."""


def derive(entry: Entry, timing: Timing, owner: Place) -> None:
    """Replace what follows from the row alone by the fields of a station."""
    if "arrival_cv" in entry:
        entry["arrival_scv"] = round(entry.pop("arrival_cv") ** 2, 12)
    _service(entry, timing, owner)
    _breakdowns(entry, timing, owner)
    if (places := entry.pop("capacity", None)) is not None:
        servers = entry.get("servers", 1)
        if places != "unlimited" and (servers == "unlimited" or places < servers):
            raise wrong_value("capacity", owner, f"is {places:g}, which is less than its servers.")
        entry["buffers"] = places if places == "unlimited" else places - servers
    if math.isclose(entry.get("scrap", 2) + entry.get("yield", 2), 1):
        del entry["yield"]


def mean_time(entry: Entry, timing: Timing) -> float:
    """The mean service time in the time unit."""
    if "service_time" in entry:
        return timing.plain(entry["service_time"])
    return 1 / timing.plain(entry["service_rate"])


def stretch(entry: Entry, factor: float, timing: Timing) -> None:
    """Make each service so many times as long, with the same variability."""
    for name, power in (("service_time", 1), ("service_sd", 1), ("service_rate", -1)):
        if name in entry:
            entry[name] = timing.like(timing.plain(entry[name]) * factor**power, entry[name])


def as_rate(time: Any) -> Any:
    """One job in each such time."""
    if isinstance(time, Quantity):
        return replace(time, notation=replace(time.notation, style="every"))
    return 1 / time


def _service(entry: Entry, timing: Timing, owner: Place) -> None:
    if observed := entry.pop("observation", None):
        times = list(map(timing.plain, observed))
        if entry.keys().isdisjoint(SERVICE):
            entry["service_time"] = timing.like(math.fsum(times) / len(times), observed[0])
        if len(times) > 1 and entry.keys().isdisjoint(VARIABILITY):
            entry["scv"] = round(moments(times, ddof=1)[1], 12)
    if entry.keys().isdisjoint(SERVICE):
        problem = "is missing. Give the jobs that one server does per time unit, or a service_time."
        raise wrong_value("service_rate", owner, problem)
    if "total_rate" in entry:
        total, servers = entry.pop("total_rate"), entry.get("servers", 1)
        if servers == "unlimited":
            raise wrong_value("total_rate", owner, "cannot be shared by unlimited servers.")
        entry["service_rate"] = timing.like(timing.plain(total) / servers, total)
    _three_points(entry, timing, owner)
    has_mean = "service_time" in entry or "service_rate" in entry
    if "variance" in entry and has_mean:
        mean = entry.get("service_time", 1.0)
        unit = timing.plain(replace(mean, amount=Fraction(1))) if isinstance(mean, Quantity) else 1
        entry["scv"] = entry["variance"] * (unit / mean_time(entry, timing)) ** 2
    if "extra_time" in entry and "service_time" in entry:
        whole = mean_time(entry, timing) + sum(map(timing.plain, entry["extra_time"]))
        entry["service_time"] = timing.like(whole, entry["service_time"])
    elif "extra_time" in entry:
        raise wrong_value("extra_time", owner, "needs a service_time to be added to.")
    if "batch" in entry:
        stretch(entry, 1 / entry["batch"], timing)
    for name in ("variance", "extra_time", "batch"):
        entry.pop(name, None)


def _three_points(entry: Entry, timing: Timing, owner: Place) -> None:
    """The mean and variance of the triangular distribution over the three times."""
    points = [entry.pop(f"{name}_time", None) for name in ("shortest", "likeliest", "longest")]
    if points[1] is None:
        return
    low, mode, high = (timing.plain(points[1] if point is None else point) for point in points)
    if not low <= mode <= high:
        raise wrong_value("likeliest_time", owner, "must lie between the shortest and the longest.")
    mean = (low + mode + high) / 3
    entry["service_time"] = timing.like(mean, points[1])
    if low < high and entry.keys().isdisjoint(VARIABILITY):
        variance = (low**2 + mode**2 + high**2 - low * mode - low * high - mode * high) / 18
        entry["scv"] = round(variance / mean**2, 12)


def _breakdowns(entry: Entry, timing: Timing, owner: Place) -> None:
    """Availability is mtbf / (mtbf + mttr), so it gives either from the other."""
    for rate, time in (("failure_rate", "mtbf"), ("repair_rate", "mttr")):
        if (given := entry.pop(rate, None)) is not None and timing.plain(given):
            entry.setdefault(time, 1 / timing.plain(given))
    up = 1 - entry.pop("downtime") if "downtime" in entry else entry.pop("availability", None)
    mtbf, mttr = (timing.plain(entry.get(name, 0)) for name in ("mtbf", "mttr"))
    if up == 0:
        raise wrong_value("availability", owner, "must be more than 0.")
    if up is not None and up < 1 and not (mtbf and mttr):
        if mttr:
            entry["mtbf"] = timing.like(mttr * up / (1 - up), entry["mttr"])
        elif mtbf:
            entry["mttr"] = timing.like(mtbf * (1 - up) / up, entry["mtbf"])
        else:
            stretch(entry, 1 / up, timing)
    if not timing.plain(entry.get("mtbf", 0)) and (not mttr or up == 1):  # It never fails.
        entry.pop("mtbf", None)
        entry.pop("mttr", None)
    elif ("mtbf" in entry) != ("mttr" in entry):
        problem = "is missing. Breakdowns need both mtbf (mean working time between failures) and "
        problem += "mttr (mean time to repair). Give both or neither, or an availability."
        raise wrong_value("mttr" if "mtbf" in entry else "mtbf", owner, problem)
