"""Textbook results that the lessons and charts are checked against."""

from math import exp, factorial


def markovian_throughput(arrival_rate, service_rate, servers, buffers):
    """Of an M/M/c/K station. With no buffers this is Erlang's formula, true for any service."""
    load = arrival_rate / service_rate
    weights = [load**n / factorial(n) for n in range(servers + 1)]
    for _ in range(buffers):
        weights.append(weights[-1] * load / servers)
    return arrival_rate * (1 - weights[-1] / sum(weights))


def mean_value_analysis(times, jobs):
    """The throughput and the cycle time of a closed loop of exponential single servers."""
    queues = [0.0] * len(times)
    for count in range(1, jobs + 1):
        stays = [time * (1 + queue) for time, queue in zip(times, queues, strict=True)]
        queues = [count * stay / sum(stays) for stay in stays]
    return jobs / sum(stays), sum(stays)


def buzacott_throughput(cycle, machines):
    """Of a line with constant cycles and no buffers. `machines` are pairs of MTBF and MTTR."""
    return 1 / (cycle * (1 + sum(mttr / mtbf for mtbf, mttr in machines)))


def erlang_c(arrival_rate, service_rate, servers, limit):
    """The mean wait at an M/M/c station, and the share that waits at most `limit`."""
    load = arrival_rate / service_rate
    queued = load**servers / factorial(servers) * servers / (servers - load)
    waits = queued / (queued + sum(load**n / factorial(n) for n in range(servers)))
    drain = servers * service_rate - arrival_rate
    return waits / drain, 1 - waits * exp(-drain * limit)
