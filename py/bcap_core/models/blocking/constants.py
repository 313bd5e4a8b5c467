"""The model's empirical constants.

The formulas have the right limits whatever these are: they only shape what lies between. They
are least-squares fits to simulations of networks like those of `benchmarks/networks.py`, and
`benchmarks/calibrate.py` fits them afresh.
"""

# The equivalent room (room.py).
POOLING = 0.277
WINDOW = 0.127
SKEW = 1.92
SLACK = 0.705
SLACK_PER_SENDER = 0.734
SLACK_PER_SERVER = 0.122
SLACK_SATURATION = 0.27

# What a station sends (pressure.py).
BUSY_WEIGHT = 2.11
SMOOTHING = 7.04
SMOOTHING_RANGE = 1.34
SMOOTHING_DECAY = 9.84
OTHER_BRANCHES = 2.45
RUN = 2.77
RUN_PER_BUFFER = 2.51
RUN_PER_SERVER = 3.24
RUN_INHERITED = 1.76
RUN_IDLENESS = 0.957

# How jobs meet the next station (release.py).
MEMORY = 1.09
MEMORY_PER_SERVER = 2.78
SURGE = 2.07
SURGE_BLOCKED = 0.632
RUN_EVENNESS = 0.85
RELIEF = 1.28
MERGE_SCV = 3.82

# How variable the release of jobs is (variability.py).
COUPLING = 0.4
LOAD_POWER = 2.52
HOLD_SCV = 0.593
HOLD_RANDOMNESS = 0.313
STALL_SHARE = 0.48
STALL_CROSS = 0.929
STALL_LENGTH = 0.627
STALL_DEPTH = 0.811
STALL_POOLING = 0.839

# Losses that start far downstream (backlog.py).
BACKLOG = 2.29
BACKLOG_NEAR = 40.1
BACKLOG_BLEND = 1.59
BACKLOG_BUFFER = 0.814
BACKLOG_RESERVE = 0.841
BACKLOG_SPLIT = 0.454
BACKLOG_MERGE = 0.164
