"""Write the built-in examples as JSON, so that the page can draw before Python has started."""

import sys
from pathlib import Path

from bcap_core.bridge.encoding import encode, plain
from bcap_core.examples import example, examples

if __name__ == "__main__":
    listing = [{**plain(entry), "scenario": example(entry.name)} for entry in examples()]
    Path(sys.argv[1]).write_text(encode(listing), encoding="utf-8")
