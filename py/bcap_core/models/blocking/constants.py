"""The model's empirical constants.

The formulas have the right limits whatever these are: they only shape what lies between. They
are least-squares fits to simulations of networks from `benchmarks/networks.py`, and
`benchmarks/calibrate.py` fits them afresh.
"""

# The equivalent room (room.py).
POOLING = 0.277
WINDOW = 0.127
SKEW = 1.92
SLACK = 0.705
SLACK_PER_SENDER = 0.518
SLACK_PER_SERVER = 0.122
SLACK_SATURATION = 0.27
STALL_FADING = 1.31

# What a station sends (pressure.py).
BUSY_WEIGHT = 1.35
SMOOTHING = 6.46
SMOOTHING_RANGE = 2.04
SMOOTHING_DECAY = 4.58
OTHER_BRANCHES = 5.08
RUN = 2.29
RUN_PER_BUFFER = 2.81
RUN_PER_SERVER = 9.73
RUN_INHERITED = 2.08
RUN_IDLENESS = 1.18

# How jobs meet the next station (release.py).
MEMORY = 1.19
MEMORY_PER_SERVER = 3.4
SURGE = 2.82
SURGE_BLOCKED = 0.297
RUN_EVENNESS = 0.76
RELIEF = 0.96
RELIEF_BUFFERED = 0.514
RELIEF_SOURCE = 0.487
RELIEF_TARGET = 1.12
MERGE_SCV = 4.51
MERGE_SCV_GAIN = 1.37

# How variable the release of jobs is (variability.py).
COUPLING = 0.16
LOAD_POWER = 2.89
HOLD_SCV = 0.654
HOLD_RANDOMNESS = 0.196
STALL_SHARE = 0.531
STALL_CROSS = 1.72
STALL_LENGTH = 2.08
STALL_DEPTH = 0.413
STALL_POOLING = 1.01

# Losses that start far downstream (backlog.py).
BACKLOG = 0.639
BACKLOG_NEAR = 7.67
BACKLOG_BLEND = 1.08
BACKLOG_BUFFER = 0.774
BACKLOG_RESERVE = 0.728
BACKLOG_SPLIT = 0.357
BACKLOG_MERGE = 0.149
BACKLOG_FADING = 58.5
