"""A scenario as a script for the Ciw simulator.

The user's text reaches the script only through `repr`, so it cannot become code.
"""

import math
from collections.abc import Mapping
from string import Template
from typing import Any

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.formats.json_writer import to_document
from bcap_core.formats.vocabulary import OBJECTIVE_FIELDS, STATION_FIELDS
from bcap_core.scenario import UNLIMITED, Route, Scenario, Station
from bcap_core.scenario.fields import Field
from bcap_core.scenario.flow import graph
from bcap_core.scenario.network import Network
from bcap_core.scenario.readable import notations_in
from bcap_core.scenario.stability import check_stable
from bcap_core.scenario.validation import by_source

_CONSTANT = 1e-12
"""Times with an s² below this do not vary."""

_HEADER = '''"""A queueing network exported by BCAP, for Ciw 3.2 or later.

    pip install ciw
    python this_file.py [arrivals]

Jobs from outside are lost when their station is full. A finished job whose next station is full
stays on its server until there is room.
"""

import math
import random
import statistics
import sys

import ciw
'''

_BREAKDOWNS = '''

class WithRepairs(ciw.dists.Distribution):
    """A job's time on a server that fails while it works. After a repair the job resumes."""

    def __init__(self, work, mtbf, mttr):
        self.work, self.mtbf, self.mttr = work, mtbf, mttr

    def sample(self, t=None, ind=None):
        work = self.work.sample(t, ind)
        failures = int(ciw.rng.poisson(work / self.mtbf))
        return work + (random.gammavariate(failures, self.mttr) if failures else 0.0)
'''

_NEVER_STARVED = '''

class NeverStarved(ciw.Node):
    """A station whose servers start a new job the moment they are free."""

    def release(self, job, *args, **kwargs):
        super().release(job, *args, **kwargs)
        arrivals = self.simulation.nodes[0]
        arrivals.number_of_individuals += 1
        number = arrivals.number_of_individuals
        self.accept(ciw.Individual(number, job.customer_class, simulation=self.simulation))
'''

_ARRIVALS_LAST = '''

class ArrivalsLast(ciw.Simulation):
    """A job that arrives just as a service ends finds that job gone. Ciw would toss a coin."""

    def find_next_active_node(self):
        node = super().find_next_active_node()
        tied = (n for n in self.transitive_nodes if n.next_event_date == node.next_event_date)
        return next(tied, node) if node is self.nodes[0] else node
'''

_BIN = """
# Scrap leaves through a last station, which takes no time.
BIN = {
    "arrivals": None,
    "service": ciw.dists.Deterministic(value=0),
    "servers": math.inf,
    "buffers": math.inf,
    "next": {},
}
"""

_PLAIN = {
    "scrap": "",
    "stations": "list(STATIONS.values())",
    "options": "",
    "simulation": "ciw.Simulation",
    "good": "",
}
"""What fills the places in `_RUN`, unless a feature has other code for them."""

_WITH_SCRAP = {
    "scrap": """
    if scrap := station.get("scrap"):
        numbers.append(len(STATIONS) + 1)
        chances = [chance * (1 - scrap) for chance in chances] + [scrap]""",
    "stations": "[*STATIONS.values(), BIN]",
    "good": " and record.node <= len(STATIONS)",
}

_RUN = '''

def router(station):
    """Ciw numbers stations from 1, and refuses probabilities that rounding has pushed over 1."""
    numbers = [list(STATIONS).index(name) + 1 for name in station["next"]]
    chances = list(station["next"].values())$scrap
    if sum(chances) > 1:
        chances = [chance * (1 - 1e-12) / sum(chances) for chance in chances]
    return ciw.routing.Probabilistic(numbers, chances) if numbers else ciw.routing.Leave()


def simulate(arrivals=ARRIVALS, seed=SEED):
    """Run the network from empty until so many jobs have been offered to it."""
    stations = $stations
    network = ciw.create_network(
        arrival_distributions=[s["arrivals"] for s in stations],
        batching_distributions=[ciw.dists.Deterministic(s.get("batch", 1)) for s in stations],
        service_distributions=[s["service"] for s in stations],
        number_of_servers=[s["servers"] for s in stations],
        queue_capacities=[s["buffers"] for s in stations],
        routing=ciw.routing.NetworkRouting([router(s) for s in stations]),$options
    )
    ciw.seed(seed)
    simulation = $simulation(network, node_class=[s.get("node", ciw.Node) for s in stations])
    simulation.simulate_until_max_customers(arrivals, method="Arrive")
    return simulation


def throughput(simulation):
    """Jobs completed per unit of time, and a 95% half-width: 20 batches after 2 of warm-up."""
    length = simulation.current_time / 22
    counts = [0] * 22
    for record in simulation.get_all_records(only=["service"]):
        if record.destination == -1$good:
            counts[min(math.floor(record.exit_date / length), 21)] += 1
    rates = [count / length for count in counts[2:]]
    return statistics.mean(rates), 2.093 * statistics.stdev(rates) / math.sqrt(20)


if __name__ == "__main__":
    rate, half_width = throughput(simulate(int(sys.argv[1]) if sys.argv[1:] else ARRIVALS))
    print(f"throughput: {rate:.6g}")
    print(f"half_width: {half_width:.2g}")
'''


def to_ciw(scenario: Scenario) -> str:
    """A Python script that simulates the current allocation in Ciw and prints its throughput.

    A scenario that Ciw cannot express raises `ScenarioError`, which names the feature.
    """
    network = Network.of(scenario)
    _check_expressible(network)
    check_stable(network, scenario.servers)
    stations = scenario.stations
    leaving = by_source(scenario.routes)
    # Ciw's time per arrival grows with the stations; this keeps the run to some seconds.
    arrivals = 1000 * max(5, min(50, 250 // (len(stations) + 2)))
    scraps, paced = any(network.scraps), any(map(_is_paced, stations))
    places = _PLAIN | (_WITH_SCRAP if scraps else {}) | {"options": _options(scenario)}
    document = to_document(scenario)
    if paced:
        places["simulation"] = "ArrivalsLast"
    return "".join(
        [
            _HEADER,
            f"\nNAME = {scenario.name!r}\n" if scenario.name else "\n",
            f"ARRIVALS = {arrivals:_}\nSEED = {scenario.seed}\n",
            _time_unit(scenario),
            _limits(document),
            _BREAKDOWNS if any(station.mtbf and station.mttr for station in stations) else "",
            _NEVER_STARVED if any(s.arrival_rate == UNLIMITED for s in stations) else "",
            _ARRIVALS_LAST if paced else "",
            '\n\n# "buffers" are waiting places, servers not included.\n',
            '# Jobs that "next" does not send on leave the network.\nSTATIONS = {\n',
            *(
                _entry(station, leaving[station.name], saved)
                for station, saved in zip(stations, document["stations"], strict=True)
            ),
            "}\n",
            _BIN if scraps else "",
            Template(_RUN).substitute(places),
        ]
    )


def _check_expressible(network: Network) -> None:
    stations = network.scenario.stations
    for feature in network.features:
        if feature.name == "assembly":
            joining = listed([station.name for station in stations if station.assembly])
            raise _refusal(f"assembly, as at {joining}: it cannot join jobs", feature.place)
        if feature.name == "conwip" and network.unlimited:
            raise _refusal("conwip with an unlimited entry: it releases no cards", feature.place)
    can_fill = [
        () if math.isinf(station.servers + station.buffers) else links
        for station, links in zip(stations, network.routing.onward, strict=True)
    ]
    for group in graph.components(network.names, can_fill, ()):
        if graph.is_loop(group, can_fill):
            names = [network.names[i] for i in group]
            raise _refusal(
                f"the loop through {listed(names)}: it deadlocks where BCAP swaps blocked jobs, "
                f"unless each cycle has unlimited buffers, for instance at {quoted(names[0])}",
                Place(station=names[0], field="buffers"),
            )


def _refusal(what: str, place: Place) -> ScenarioError:
    return ScenarioError(f"Ciw cannot express {what}. Use BCAP's own simulation.", place)


def _is_paced(station: Station) -> bool:
    return 0 < station.arrival_rate < UNLIMITED and station.arrival_scv < _CONSTANT


def _options(scenario: Scenario) -> str:
    """Further arguments of `create_network`."""
    options = []
    if any(station.patience for station in scenario.stations):
        options.append('reneging_time_distributions=[s.get("patience") for s in stations]')
    if scenario.conwip is not None:
        options.append(f"system_capacity={scenario.conwip}")
    return "".join(f"\n        {option}," for option in options)


def _time_unit(scenario: Scenario) -> str:
    if not notations_in(scenario):
        return ""
    return f"TIME_UNIT = {scenario.time_unit!r}  # Of the numbers below, and of the throughput.\n"


def _limits(document: Mapping[str, Any]) -> str:
    """The limits, for the reader to test. They are no part of how the network runs."""

    def among(given: Mapping[str, Any], fields: Mapping[str, Field]) -> dict[str, object]:
        return {n: v for n, v in given.items() if fields[n].limit or fields[n].group == "Limits"}

    owners = {None: among(document["objective"], OBJECTIVE_FIELDS)}
    owners |= {entry["name"]: among(entry, STATION_FIELDS) for entry in document["stations"]}
    lines = "".join(f"    {owner!r}: {limits!r},\n" for owner, limits in owners.items() if limits)
    remark = "# What the design should keep: the network under None. This script does not test it."
    return lines and f"\n{remark}\nLIMITS = {{\n{lines}}}\n"


def _count(count: int) -> str:
    return "math.inf" if count == UNLIMITED else str(count)


def _entry(station: Station, routes: list[Route], saved: Mapping[str, Any]) -> str:
    rate = station.arrival_rate
    fields = {
        "arrivals": _gamma(rate, station.arrival_scv) if rate else "None",
        "service": _service(station),
        "servers": _count(station.servers),
        "buffers": _count(station.buffers),
        "next": repr({route.target: route.probability for route in routes}),
    }
    if station.scrap:
        fields["scrap"] = repr(station.scrap)
    if station.patience:
        fields["patience"] = f"ciw.dists.Exponential(rate=1 / {station.patience!r})"
    if rate == UNLIMITED:
        # One batch at time 0 fills the servers, and the node keeps them filled.
        fields["arrivals"] = "ciw.dists.Sequential([0.0, math.inf])"
        fields |= {"buffers": "0", "batch": str(station.servers), "node": "NeverStarved"}
    lines = "".join(f'        "{key}": {code},\n' for key, code in fields.items())
    used = (name for name, _ in station.notations if STATION_FIELDS[name].group != "Limits")
    if typed := [f"{name} {saved[name]!r}" for name in used if isinstance(saved.get(name), str)]:
        lines = f"        # As given: {', '.join(typed)}.\n{lines}"
    return f"    {station.name!r}: {{\n{lines}    }},\n"


def _gamma(rate: float, scv: float) -> str:
    if scv < _CONSTANT:
        return f"ciw.dists.Deterministic(value=1 / {rate!r})"
    if scv == 1:
        return f"ciw.dists.Exponential(rate={rate!r})"
    return f"ciw.dists.Gamma(shape=1 / {scv!r}, scale={scv!r} / {rate!r})"


def _service(station: Station) -> str:
    rate, scv = station.service_rate, station.scv
    if station.distribution == "measured":
        work = f"ciw.dists.Empirical({list(station.service_times)!r})"
    elif station.distribution == "lognormal" and scv >= _CONSTANT:
        variance = f"math.log1p({scv!r})"
        mean = f"-math.log({rate!r}) - {variance} / 2"
        work = f"ciw.dists.Lognormal(mean={mean}, sd=math.sqrt({variance}))"
    else:
        work = _gamma(rate, scv)
    if station.mtbf and station.mttr:
        return f"WithRepairs({work}, mtbf={station.mtbf!r}, mttr={station.mttr!r})"
    return work
