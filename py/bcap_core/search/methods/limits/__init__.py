"""The search for a scenario with limits. It runs alike on a formula and on simulation."""
