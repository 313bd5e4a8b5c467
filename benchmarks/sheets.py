"""How many of the sheets in tests/formats/sheets/ are read as their authors meant.

    .venv/bin/python -m benchmarks.sheets [--details]

A question is answered as the sheet's author would: with the offered answer that comes nearest to
what was meant. No cell is edited, and no column is changed unless the reader asks about it.
"""

import sys
from collections import Counter

from tests.formats.meant_sheets import BATCHES, OUTCOMES, outcome_of


def main() -> None:
    """Print each sheet's outcome, and the count of each in each batch."""
    counts: Counter[tuple[str, str]] = Counter()
    for batch, sheets in BATCHES.items():
        for name in sheets:
            outcome, answers, faults = outcome_of(name)
            counts[batch, outcome] += 1
            print(f"{name:40}{outcome:24}{', '.join(answers)}")
            if "--details" in sys.argv:
                print("".join(f"    {fault}\n" for fault in faults[:6]), end="")
    print("\n" + "".join(f"{batch:>7}" for batch in BATCHES))
    for outcome, meaning in OUTCOMES.items():
        print("".join(f"{counts[batch, outcome]:7}" for batch in BATCHES), f"{outcome}: {meaning}")


if __name__ == "__main__":
    main()
