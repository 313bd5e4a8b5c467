"""A table without routes: its rows as a line, or as stations side by side."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from bcap_core.errors import Place, listed, quoted
from bcap_core.formats.questions import Inquiry
from bcap_core.formats.table.routes.links import Routes
from bcap_core.formats.table.stations.derived import Entry, mean_time, stretch
from bcap_core.formats.table.stations.timing import Timing


def is_line(entries: Sequence[Entry], inquiry: Inquiry, is_trade: bool, jobs: str) -> bool:
    """Whether jobs go from row to row. Arrivals in every row leave that in doubt.

    `jobs` is the user's word for them.
    """
    rates = [entry.get("arrival_rate") for entry in entries]
    if len(rates) < 2 or not all(rates):
        return inquiry.choices.flow != "separate"
    first = quoted(entries[0]["name"])
    options = {
        "first": f"A line that {jobs} enter only at {first}",
        "separate": f"Separate stations, each with its own {jobs}",
        "line": f"A line, with new {jobs} joining at every station",
    }
    # A line's demand is often filled down its whole column.
    likeliest = "first" if rates.count(rates[0]) == len(rates) else "separate"
    text = f"Every row has arrivals, and there are no routes. How do {jobs} move?"
    answer = inquiry.ask("flow", text, options, likeliest if is_trade else "line")
    for entry in entries[1:] if answer == "first" else ():
        del entry["arrival_rate"]
    return answer != "separate"


def ask_repeats(names: Sequence[str], lines: Sequence[int], inquiry: Inquiry) -> list[str]:
    """The names, with a number after each repeated one unless it is a second visit."""
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if not repeated:
        return list(names)
    again = names.index(repeated[0], names.index(repeated[0]) + 1)
    answer = inquiry.ask(
        "repeats",
        f"Two stations have the name {listed(repeated, 5)}. That may be a second visit.",
        {"visit": "A second visit to the same station", "separate": "Another station of that name"},
        cure='If so, keep one row and route back to it in a column "next". If not, rename one.',
        place=Place(station=repeated[0], field="name", line=lines[again], index=again),
    )
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if answer == "visit" or seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def line_routes(names: Sequence[str]) -> Routes:
    """From each row to the next. A station's visits share its jobs equally."""
    visits = Counter(names)
    routes: Routes = defaultdict(dict)
    for source, target in pairwise(names):
        routes[source][target] = routes[source].get(target, 0) + 1 / visits[source]
    return routes


def merge_visits(entries: Sequence[Entry], timing: Timing, inquiry: Inquiry) -> list[Entry]:
    """One entry a station, with the mean and the variability of all its visits together."""
    visits: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        visits[entry["name"]].append(entry)
    for name, (first, *later) in visits.items():
        if not later or any("service_times" in each for each in visits[name]):
            continue
        times = [mean_time(each, timing) for each in visits[name]]
        squares = [
            t * t * (1 + _scv(e, t, timing)) for e, t in zip(visits[name], times, strict=True)
        ]
        mean = sum(times) / len(times)
        for each in later:
            first |= {
                k: v for k, v in each.items() if k not in first and not k.startswith("service")
            }
        for form in ("cv", "service_sd"):
            first.pop(form, None)
        stretch(first, mean / times[0], timing)
        first["scv"] = max(round(sum(squares) / len(times) / mean**2 - 1, 12), 0)
        inquiry.note(
            f"{quoted(name)} is one station with {len(times)} visits for the average job. Its time "
            "is their mean, and its servers and buffers are those of its first row."
        )
    return [first for first, *_ in visits.values()]


def _scv(entry: Entry, mean: float, timing: Timing) -> float:
    if "service_sd" in entry:
        return (timing.plain(entry["service_sd"]) / mean) ** 2
    return float(entry["cv"] ** 2 if "cv" in entry else entry.get("scv", 1))
