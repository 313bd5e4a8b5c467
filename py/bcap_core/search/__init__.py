"""Searches for a design, and the questions built on them."""
