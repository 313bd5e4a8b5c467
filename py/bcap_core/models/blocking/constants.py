"""The model's empirical constants.

The formulas have the right limits whatever these are: they only shape what lies between. They
are least-squares fits to simulations of networks from `benchmarks/networks.py`, and
`benchmarks/calibrate.py` fits them afresh.
"""

# The equivalent room (room.py).
POOLING = 0.274
WINDOW = 0.124
SKEW = 1.88
SLACK = 0.732
SLACK_PER_SENDER = 0.771
SLACK_PER_SERVER = 0.093
SLACK_SATURATION = 0.27
STALL_FADING = 2.52

# What a station sends (pressure.py).
BUSY_WEIGHT = 1.87
SMOOTHING = 3.64
SMOOTHING_RANGE = 2.2
SMOOTHING_DECAY = 2.49
OTHER_BRANCHES = 5.61
RUN = 0.751
RUN_PER_BUFFER = 2.35
RUN_PER_SERVER = 3.3
RUN_INHERITED = 3.06
RUN_IDLENESS = 1.49

# How a run of jobs meets the next station (release.py).
MEMORY = 1.3
MEMORY_PER_SERVER = 5.02
SURGE = 0.643
RELIEF = 0.977

# How variable the release of jobs is (variability.py).
COUPLING = 0.508
LOAD_POWER = 3.57
HOLD_SCV = 0.856
HOLD_RANDOMNESS = 0.723
STALL_SHARE = 0.506
STALL_CROSS = 0.631
STALL_LENGTH = 3.77
MERGE_SCV = 3.28
MERGE_SCV_GAIN = 2.13
