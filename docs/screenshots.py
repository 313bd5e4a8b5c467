"""Take the pictures in docs/images again: `python -m docs.screenshots`."""

import tempfile
from pathlib import Path

from playwright.sync_api import Locator, Page, expect, sync_playwright

from tooling import chromium, site
from tooling.host import Host

IMAGES = Path(__file__).with_name("images")
PATIENCE = 120_000


def main() -> None:
    expect.set_options(timeout=PATIENCE)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site.build(Path(folder))
        with Host(Path(folder)) as host:
            browser = playwright.chromium.launch(**chromium.launch_options())
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(PATIENCE)
            page.goto(f"{host.url}?example=workshop")
            _optimize(page)
            _take(page, "page")
            _tutorial(page)


def _tutorial(page: Page) -> None:
    _button(page, "New").click()
    page.get_by_label("Number of stations").fill("4")
    _take(page, "new", page.get_by_role("dialog"))
    _button(page, "Line").click()

    _button(page, "Add a station after Station 4").click()
    page.get_by_label("Service rate: Station 3").fill("4")
    page.get_by_label("Service rate: Station 3").blur()
    _wait_for_verdict(page)
    _take(page, "edit", page.locator("#centre"))

    _optimize(page)
    _take(page, "answer")


def _button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name, exact=True)


def _optimize(page: Page) -> None:
    _button(page, "Optimize").click()
    expect(page.locator("#answer")).to_contain_text("What changed")
    expect(page.locator("body")).to_have_attribute("data-engine", "ready")
    _button(page, "Optimize").blur()
    _wait_for_verdict(page)


def _wait_for_verdict(page: Page) -> None:
    expect(page.locator(".check-block")).not_to_have_attribute("data-verdict", "running")
    expect(page.locator(".next-step")).not_to_be_empty()


def _take(page: Page, name: str, part: Locator | None = None) -> None:
    page.mouse.move(0, 0)
    (part or page).screenshot(path=IMAGES / f"{name}.png", animations="disabled")


if __name__ == "__main__":
    main()
