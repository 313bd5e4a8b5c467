"""A sweep whose points are checked and refined as `bcap optimize` would, one after another."""

from argparse import Namespace
from functools import partial

from bcap_core.analysis.sweep import Sweep, Sweeper
from bcap_core.cli.evidence import checked_plan
from bcap_core.cli.show.designs import show_points, value_label
from bcap_core.cli.watch import Watch


def checked_sweep(watch: Watch, sweeper: Sweeper, arguments: Namespace) -> Sweep:
    """After Ctrl-C, the points that were not reached stay as the model has them."""
    found = watch.run("Sweeping", sweeper.run())
    if watch.interrupted or not (arguments.verify or arguments.refine):
        return found
    for done, point in enumerate(sweeper.open):
        if point.plan is None and arguments.refine is False:
            continue  # It has been simulated already.
        found = sweeper.result(done / len(sweeper.open), refining=True)
        watch.subject = f"At {value_label(sweeper.scenario, found, found.points[point.place])}: "
        watch.preview = partial(show_points, sweeper.scenario, found)
        try:
            with sweeper.settling(point):
                answer = checked_plan(watch, point.scenario, arguments, point.plan)
                if not watch.interrupted:
                    sweeper.settle(point, answer.plan, answer.check)
        except KeyboardInterrupt:
            watch.interrupted = True
        if watch.interrupted:
            return found
    return sweeper.result()
