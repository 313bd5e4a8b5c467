"""Write what the site takes from Python, so that the page can draw before Python has started."""

import sys
from pathlib import Path

import bcap_core as bcap
from bcap_core.bridge.catalog import catalog
from bcap_core.bridge.encoding import encode
from bcap_core.bridge.teaching import all_lessons
from bcap_core.examples import list_examples
from tooling.runtime import SCHEMA

if __name__ == "__main__":
    exports = [f"export const {name} = {encode(value)};\n" for name, value in catalog().items()]
    files = {
        "catalog.js": "".join(exports),
        "examples.json": encode(list_examples()),
        "lessons.json": encode(all_lessons()),
        SCHEMA: encode(bcap.schema(), indent=2) + "\n",
    }
    for name, text in files.items():
        Path(sys.argv[1], name).write_text(text, encoding="utf-8", newline="\n")
