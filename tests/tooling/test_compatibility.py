"""The check of scripts and styles against the oldest browsers."""

import json
import re
import subprocess

from tooling import environment
from tooling.environment import ROOT

SCRIPT = """\
export const groups = Map.groupBy([1], String);
export const both = new Set([1]).union(new Set([2]));
export const graphemes = new Intl.Segmenter();
document.body.checkVisibility();
export const sorted = [2, 1].toSorted();
export const ours = { groupBy: 1 }.groupBy;
// Newer browsers only: the others show no transition.
document.startViewTransition?.();
"""
STYLES = """\
a:has(b) { color: red; }
a { field-sizing: content; }
a { & b { grid-template-columns: subgrid; } }
@supports (display: grid) { a:has(b) { color: red; } }
@supports not selector(:has(a)) { a:has(b) { color: red; } }
@supports selector(:has(a)) { a:has(b) { color: red; } }
a { @supports (field-sizing: content) { field-sizing: content; } }
a:is(b) { color: light-dark(red, blue); content: ":has(" /* :has(b) */; }
"""


def test_newer_features_fail_unless_they_are_guarded(tmp_path):
    (tmp_path / "a.js").write_text(SCRIPT)
    (tmp_path / "a.css").write_text(STYLES)
    options = {"allowJs": True, "noEmit": True, "lib": ["esnext", "dom"], "types": []}
    (tmp_path / "tsconfig.json").write_text(json.dumps({"compilerOptions": options}))
    command = (environment.node(), ROOT / "tooling/node/compatibility.mjs", ".", "tsconfig.json")
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert re.findall(r"^(\S+): (\S+) is not in", ended.stdout, re.M) == [
        ("a.js:1", "groupBy"),
        ("a.js:2", "union"),
        ("a.js:3", "Segmenter"),
        ("a.js:4", "checkVisibility"),
        ("a.css:1", "has"),
        ("a.css:2", "field-sizing"),
        ("a.css:3", "subgrid"),
        ("a.css:4", "has"),
        ("a.css:5", "has"),
    ], ended.stderr
    assert "a.css:1: has is not in firefox 115\n" in ended.stdout
    assert ended.returncode == 1


def test_the_shipped_styles_have_no_nesting_and_no_light_dark(dist):
    sheets = list(dist.rglob("*.css"))
    assert len(sheets) == 2
    for sheet in sheets:
        assert not re.search(r"light-dark\(|&", sheet.read_text("utf-8"))


def test_the_message_for_old_browsers_is_in_syntax_that_they_parse():
    source = json.dumps((ROOT / "web/support.js").read_text("utf-8"))
    as_for = f"(target) => require('esbuild').transformSync({source}, {{ target }}).code"
    same = f"const code = {as_for}; code('es5') === code('esnext')"
    assert environment.output(environment.node(), "--input-type=commonjs", "-p", same) == "true"
