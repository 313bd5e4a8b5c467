"""Journeys through the page, apart from the diagram and the charts."""
