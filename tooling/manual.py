"""The manual: README.md and docs/ as pages of the site.

It runs in `.venv`, which has the Markdown library: `python -m tooling.manual FOLDER`.
"""

import posixpath
import re
import shutil
import sys
from collections import Counter
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

from tooling.environment import ROOT

DOCS = ROOT / "docs"
README = ROOT / "README.md"
MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
ELSEWHERE = {"README.md": "index.html", "LICENSE": "../LICENSE.txt"}
"""Where files outside docs/ are, from the manual. A link to any other becomes plain text."""


@dataclass(frozen=True)
class Page:
    """One page: its file's name, its title, its sections' anchors and titles, and its HTML."""

    name: str
    title: str
    sections: list[tuple[str, str]]
    body: str


def write(folder: Path, template: Template) -> None:
    """Write every page, and copy the pictures."""
    pages = [render(source) for source in _sources()]
    for page in pages:
        navigation = "\n".join(_entry(other, other is page) for other in pages)
        text = template.substitute(title=escape(page.title), navigation=navigation, body=page.body)
        (folder / page.name).write_text(text, encoding="utf-8", newline="\n")
    shutil.copytree(DOCS / "images", folder / "images")


def render(source: Path) -> Page:
    """A Markdown file as a page, with the anchors that GitHub gives its headings."""
    tokens = MARKDOWN.parse(source.read_text(encoding="utf-8"))
    seen: Counter[str] = Counter()
    headings = []
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            title = "".join(part.content for part in tokens[index + 1].children or [])
            slug = re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
            anchor = f"{slug}-{seen[slug]}" if seen[slug] else slug
            seen[slug] += 1
            token.attrSet("id", anchor)
            headings.append((token.tag, anchor, title))
        elif alignment := token.attrs.pop("style", None):  # The page's policy refuses this.
            token.attrSet("class", str(alignment).removeprefix("text-align:"))
        _relocate(token.children or [], source)
    body = MARKDOWN.renderer.render(tokens, MARKDOWN.options, {})
    # What may scroll sideways has to be within reach of the keyboard.
    body = re.sub(r"<(pre|table)>", r'<\1 tabindex="0">', body)
    sections = [(anchor, title) for tag, anchor, title in headings if tag == "h2"]
    if source == README:
        return Page("index.html", "Overview", sections, body)
    return Page(f"{source.stem}.html", headings[0][2], sections, body)


def _sources() -> list[Path]:
    """The README, and then the docs in the order in which its last section lists them."""
    listing = README.read_text(encoding="utf-8").rpartition("\n## ")[2]
    listed = [DOCS / name for name in re.findall(r"\(docs/([\w-]+\.md)", listing)]
    return list(dict.fromkeys([README, *listed, *sorted(DOCS.glob("*.md"))]))


def _relocate(inline: list[Token], source: Path) -> None:
    """Point links and pictures at their places in the manual."""
    unlinked = False
    for token in inline:
        attribute = {"link_open": "href", "image": "src"}.get(token.type)
        if attribute:
            address = _address(str(token.attrs[attribute]), source)
            unlinked = address is None
            token.attrs = {**token.attrs, attribute: address} if address else {}
        if unlinked and token.tag == "a":
            token.tag = "span"


def _address(written: str, source: Path) -> str | None:
    parts = urlsplit(written)
    if parts.scheme or not parts.path:
        return written
    path = posixpath.normpath((source.parent.relative_to(ROOT) / parts.path).as_posix())
    in_docs = path.startswith("docs/") and path.endswith((".md", ".png", ".svg"))
    name = re.sub(r"\.md$", ".html", path.removeprefix("docs/")) if in_docs else ELSEWHERE.get(path)
    return name and name + (f"#{parts.fragment}" if parts.fragment else "")


def _entry(page: Page, is_open: bool) -> str:
    """A page's place in the navigation. The open page lists its sections."""
    if not is_open:
        return f'<li><a href="{page.name}">{escape(page.title)}</a></li>'
    links = (f'<li><a href="#{anchor}">{escape(title)}</a></li>' for anchor, title in page.sections)
    link = f'<a href="{page.name}" aria-current="page">{escape(page.title)}</a>'
    return f"<li>{link}<ul>{''.join(links)}</ul></li>"


if __name__ == "__main__":
    target = Path(sys.argv[1])
    write(target, Template((ROOT / "web/manual/shell.html").read_text(encoding="utf-8")))
