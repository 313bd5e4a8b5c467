"""The diagram as a file, and names that try to be more than text."""

import struct
from base64 import b64encode
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.browser.diagram.support import fork, line

SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = [
    "<img src=x onerror=alert(1)>",
    "</text><script>alert(1)</script>",
    "__proto__",
    "=1+1",
    "\"A\" & 'B'\n]]>",
]
SHARE_OF_INK = """async (data) => {
    const image = new Image();
    image.src = `data:image/png;base64,${data}`;
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = context.getImageData(0, 0, image.width, image.height).data;
    return pixels.filter((value, i) => i % 4 === 0 && value < 128).length / (pixels.length / 4);
}"""


def export(diagram, kind):
    page = diagram.page
    page.get_by_role("button", name="Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("menuitem", name=f"Diagram as {kind}").click()
    assert download.value.suggested_filename.endswith(kind.lower())
    return download.value.path().read_bytes()


def test_the_svg_holds_the_whole_network_and_needs_no_style_sheet(diagram):
    diagram.open(fork())
    diagram.wait_for_result()
    diagram.button("Zoom in").click(click_count=3)
    data = export(diagram, "SVG")
    root = ElementTree.fromstring(data)
    texts = {"".join(text.itertext()) for text in root.iter(f"{SVG}text")}
    assert texts >= {"Cut", "Weld", "Glue", "0.6", "0.4", "λ 5", "μ 10", "c 1", "Busiest"}
    assert any("waiting only" in text for text in texts)
    assert len(list(root.iter(f"{SVG}circle"))) == 3
    assert all(circle.get("stroke").startswith("rgb(") for circle in root.iter(f"{SVG}circle"))
    for page_only in (b"class=", b"var(", b"calc(", b"color(", b"data-field"):
        assert page_only not in data


def test_the_png_is_the_svg_at_three_times_the_size(diagram):
    diagram.open(fork())
    root = ElementTree.fromstring(export(diagram, "SVG"))
    data = export(diagram, "PNG")
    assert data.startswith(b"\x89PNG")
    size = struct.unpack(">II", data[16:24])
    assert size == (3 * int(root.get("width")), 3 * int(root.get("height")))
    assert 0.005 < diagram.page.evaluate(SHARE_OF_INK, b64encode(data).decode()) < 0.2


def test_hostile_names_stay_text_on_the_page_and_in_the_svg(diagram):
    diagram.open(line(*HOSTILE))
    diagram.wait_for_result()
    diagram.button("Step").click()
    expect(diagram.region.locator(".animation-story")).to_contain_text(HOSTILE[0])
    diagram.select("__proto__")
    expect(diagram.inspector.get_by_label("Name")).to_have_value("__proto__")
    expect(diagram.region.locator("img, script")).to_have_count(0)
    root = ElementTree.fromstring(export(diagram, "SVG"))
    tags = {element.tag.removeprefix(SVG) for element in root.iter()}
    assert tags <= {"svg", "g", "title", "rect", "circle", "path", "text", "tspan"}
    assert not any(key.startswith("on") for element in root.iter() for key in element.attrib)
    titles = [title.text for title in root.iter(f"{SVG}title")]
    for name in HOSTILE:
        assert any(title.startswith(f"{name}: ") for title in titles)


def test_characters_that_xml_forbids_do_not_spoil_the_file(diagram):
    diagram.open(line("Bell\u0007", "Half \ud83d"))
    assert "Bell" in "".join(ElementTree.fromstring(export(diagram, "SVG")).itertext())
