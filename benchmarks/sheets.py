"""How many of the sheets in tests/formats/sheets/ are read as their authors meant.

    .venv/bin/python -m benchmarks.sheets [--details]

A question is answered as the sheet's author would: with the offered answer that comes nearest to
what was meant. No cell is edited, and no column is changed unless the reader asks about it.
"""

import sys
from collections import Counter

from tests.formats.meant_sheets import MEANT, OUTCOMES, outcome_of


def main() -> None:
    """Print each sheet's outcome, and the count of each."""
    counts: Counter[str] = Counter()
    for name in MEANT:
        outcome, answers, faults = outcome_of(name)
        counts[outcome] += 1
        print(f"{name:34}{outcome:24}{', '.join(answers)}")
        if "--details" in sys.argv:
            print("".join(f"    {fault}\n" for fault in faults[:6]), end="")
    print()
    for outcome, meaning in OUTCOMES.items():
        print(f"{counts[outcome]:3} {outcome}: {meaning}")


if __name__ == "__main__":
    main()
