"""Material for a class: short lessons, and the paper's tables recomputed."""
