"""How long the jobs wait that have to: a geometric number of exponential phases."""

from math import exp, expm1, inf, log, sqrt

from bcap_core.queues.geometric import truncated_mean

MOST_PHASES = 400
"""With more than this, the shape of the wait no longer changes."""


def phases_within(time: float, slope: float, most: float) -> float:
    """The chance that 1 to `most` phases of mean 1 are over by `time`.

    Each count is e^slope times as likely as the one before. The phases that fit into the time are
    a Poisson count, which is summed as far from its mode as rounding lets it matter.
    """
    if time <= 0:
        return 0.0
    reach = 9 * sqrt(time) + 30
    if time - reach > most:
        return 1.0
    weight, total, within = 1.0, 0.0, 0.0
    for count in range(max(int(time - reach), 0), int(time + reach)):
        total += weight
        within += weight * _share_up_to(count, slope, most)
        weight *= time / (count + 1)
    return within / total


def _share_up_to(count: float, slope: float, most: float) -> float:
    if count >= most:
        return 1.0
    if slope > 0:
        return exp(slope * (count - most)) * expm1(-slope * count) / expm1(-slope * most)
    return expm1(slope * count) / expm1(slope * most) if slope else count / most


def share_within(
    limit: float, wait: float, delayed: float, places: float, gap: float, scv: float
) -> float:
    """The share of jobs that wait at most `limit`, if a share is `delayed` and the mean is `wait`.

    A delayed job takes one of so many `places` in a line, which moves up after times of mean `gap`
    and s² `scv`. Each of those times counts as 1/s² phases. The number of phases that a job waits
    for is taken as geometric, with the ratio that gives the mean. This is exact for M/M/c/K.
    """
    if wait <= 0 or delayed <= 0:
        return 1.0 if limit > 0 or wait <= 0 else 1 - max(delayed, 0.0)
    mean = wait / delayed
    most = min(places / max(scv, 1e-9), MOST_PHASES) if places < inf else 1.0
    phases = min(mean / (places * gap), 1.0) * most
    if phases <= 1:
        return 1 - delayed * exp(-limit / mean)
    return 1 - delayed * (1 - phases_within(phases * limit / mean, _slope(phases, most), most))


def _slope(mean: float, most: float) -> float:
    """The logarithm of the ratio at which a geometric count on 1..`most` has this mean."""
    low, high = log(1 - 1 / mean), 40.0
    for _ in range(44):
        middle = (low + high) / 2
        if 1 + truncated_mean(exp(middle), most - 1) < mean:
            low = middle
        else:
            high = middle
    return (low + high) / 2
