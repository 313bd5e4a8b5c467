"""Formulas for one station on its own."""
