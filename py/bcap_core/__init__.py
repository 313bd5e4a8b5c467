"""Buffer and server allocation in queueing networks."""
