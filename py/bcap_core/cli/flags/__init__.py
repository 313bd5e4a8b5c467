"""Groups of flags, each with what it does to the scenario."""
