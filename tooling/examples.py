"""Write the built-in examples as JSON, so that the page can draw before Python has started."""

import sys
from pathlib import Path

from bcap_core.bridge.encoding import encode
from bcap_core.examples import list_examples

if __name__ == "__main__":
    Path(sys.argv[1]).write_text(encode(list_examples()), encoding="utf-8")
