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
SLACK_PER_SENDER = 0.653
SLACK_PER_SERVER = 0.122
SLACK_SATURATION = 0.27
STALL_FADING = 1.32

# What a station sends (pressure.py).
BUSY_WEIGHT = 1.55
SMOOTHING = 4.52
SMOOTHING_RANGE = 0.971
SMOOTHING_DECAY = 1.82
OTHER_BRANCHES = 4.88
RUN = 2.52
RUN_PER_BUFFER = 2.79
RUN_PER_SERVER = 6.55
RUN_INHERITED = 2.29
RUN_IDLENESS = 1.19

# How jobs meet the next station (release.py).
MEMORY = 1.59
MEMORY_PER_SERVER = 3.55
SURGE = 1.62
SURGE_BLOCKED = 0.242
RUN_EVENNESS = 0.409
RUN_EVENNESS_TARGET = 0.998
RELIEF = 0.842
RELIEF_ACTIVE = 0.61
RELIEF_BUFFERED = 1.27
RELIEF_SOURCE = 0.536
RELIEF_TARGET = 1.44
MERGE_SCV = 5.7
MERGE_SCV_GAIN = 0.874
MERGE_FREEDOM = 2.36

# How variable the release of jobs is (variability.py).
COUPLING = 0.369
LOAD_POWER = 3.12
HOLD_SCV = 0.993
HOLD_RANDOMNESS = 0.139
STALL_SHARE = 0.565
STALL_CROSS = 1.27
STALL_LENGTH = 1.67
STALL_DEPTH = 0.264
STALL_POOLING = 0.799

# Losses that start far downstream (backlog.py).
BACKLOG = 0.833
BACKLOG_NEAR = 14.2
BACKLOG_BLEND = 1.64
BACKLOG_DRAG = 0.044
BACKLOG_BUFFER = 0.781
BACKLOG_RESERVE = 0.824
BACKLOG_SPLIT = 0.373
BACKLOG_MERGE = 0.153
BACKLOG_FADING = 20
