"""The manual in the built site, and the page's links into it."""

import re
from html import unescape
from urllib.parse import unquote, urlsplit

from tooling import manual
from tooling.environment import ROOT


def resolves(page, address):
    """Whether an address in a page of the manual names a file, and an anchor that is in it."""
    parts = urlsplit(unescape(address))
    target = page.parent / parts.path if parts.path else page
    if target.is_dir():
        target /= "index.html"
    anchor = f'id="{unquote(parts.fragment)}"'
    return target.is_file() and (not parts.fragment or anchor in target.read_text("utf-8"))


def test_every_doc_is_a_page_in_the_navigation_and_every_link_resolves(dist):
    pages = sorted((dist / "manual").glob("*.html"))
    assert {page.stem for page in pages} == {"index", *(d.stem for d in manual.DOCS.glob("*.md"))}
    broken = []
    for page in pages:
        text = page.read_text("utf-8")
        assert all(f'href="{other.name}"' in text.partition("<nav")[2] for other in pages)
        assert " style=" not in re.sub(r"<code.*?</code>", "", text, flags=re.S)
        for address in re.findall(r'(?:href|src)="([^"]*)"', text):
            if not address.startswith("https://") and not resolves(page, address):
                broken.append(f"{page.name}: {address}")
    assert broken == []
    assert not resolves(pages[0], "#no-such-heading")


def test_every_control_links_to_a_section_that_exists(dist):
    arguments = [
        argument
        for script in (ROOT / "web").rglob("*.js")
        if script != ROOT / "web/manual.js"
        for argument in re.findall(
            r"\bmanual(?:Link|Address)\(\s*([^,)]*)", script.read_text("utf-8")
        )
    ]
    assert arguments
    assert [each for each in arguments if not re.fullmatch(r'"[\w-]+\.md(#.+)?"', each)] == []
    addresses = [each.strip('"').replace(".md", ".html") for each in arguments]
    assert [each for each in addresses if not resolves(dist / "manual/index.html", each)] == []


def test_headings_get_githubs_anchors_and_markup_stays_text(tmp_path, monkeypatch):
    monkeypatch.setattr(manual, "ROOT", tmp_path)
    source = tmp_path / "docs/a.md"
    source.parent.mkdir()
    source.write_text(
        "# A\n## 1. The `gem` model's <b>\n## Again\n## Again\n"
        "[b](b.md#c), [home](../README.md) and [code](../py/x.py)"
    )
    page = manual.render(source)
    assert [anchor for anchor, _ in page.sections] == ["1-the-gem-models-b", "again", "again-1"]
    assert "&lt;b&gt;" in page.body
    links = '<a href="b.html#c">b</a>, <a href="index.html">home</a> and <span>code</span>'
    assert links in page.body
