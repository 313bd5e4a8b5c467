"""The door for the page's worker: named operations, with JSON in and out.

`tasks` starts and steps them, `operations` lists them, and `encoding` writes their results.
"""
