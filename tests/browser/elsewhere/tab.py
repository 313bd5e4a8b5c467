"""A browser's tab, used as a person would: by the names of controls, with real clicks and keys."""

import time
from base64 import b64decode

from tooling.webdriver import PATIENCE, WebDriverError

SELECT_ALL, TAB, ESCAPE = "\ue009a", "\ue004", "\ue00c"

_FIND = """(name, scope) => {
    const root = [...document.querySelectorAll(scope)].at(-1);
    const controls = root?.querySelectorAll("button, a, input, select, textarea, summary, label");
    const nameOf = (each) => (each.getAttribute("aria-label") ?? each.textContent).trim();
    const shown = [...(controls ?? [])].filter((each) => each.getClientRects().length > 0);
    const found = shown.find((each) => nameOf(each) === name)
        ?? shown.find((each) => nameOf(each).startsWith(name));
    found?.scrollIntoView({ block: "center" });
    return found ?? null;
}"""
_LISTEN = """() => {
    window.faults ??= [];
    addEventListener("error", (event) => faults.push(event.message));
    addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
    addEventListener("securitypolicyviolation", (event) => faults.push(event.violatedDirective));
}"""


class Tab:
    def __init__(self, send, site, prints=False):
        self.send, self.site, self.prints = send, site, prints

    def go(self, address=""):
        """Open a query of the site, or a link, and wait for Python."""
        self.send("go", url="about:blank")
        self.send("go", url=address if address.startswith("http") else self.site + address)
        self.run(_LISTEN)
        self.settle()

    def leave_and_return(self, path):
        """Go on to another page of the site, and press Back."""
        self.send("go", url=self.site + path)
        self.send("back")
        self.run(_LISTEN)
        self.settle()

    def run(self, function, *arguments):
        """What a JavaScript function returns. Marionette's own sandbox cannot see into the page."""
        script = f"return ({function.strip().rstrip(';')}\n)(...arguments)"
        return self.send("run", script=script, args=list(arguments), sandbox=None)

    def until(self, function, *arguments):
        """The function's first value that is true."""
        deadline = time.monotonic() + PATIENCE
        while not (value := self.run(function, *arguments)):
            assert time.monotonic() < deadline, f"Never true: {function[:300]} of {arguments}"
            time.sleep(0.1)
        return value

    def settle(self):
        self.until("() => document.body?.dataset.engine === 'ready'")

    def click(self, name, scope="body"):
        """The page may draw a control anew between finding and clicking it."""
        for attempts_left in (2, 1, 0):
            try:
                return self.send("click", id=self._find(name, scope))
            except WebDriverError as error:
                if not (attempts_left and "stale" in str(error)):
                    raise
        return None

    def type(self, name, text, scope="body"):
        """Replace a field's text, and leave it."""
        field = self._find(name, scope)
        for keys in (SELECT_ALL, text, TAB):
            self.send("type", id=field, text=keys)

    def press(self, key):
        strokes = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
        self.send("act", actions=[{"type": "key", "id": "keyboard", "actions": strokes}])

    def expect(self, selector, text):
        self.until(
            "(s, text) => document.querySelector(s)?.textContent.includes(text)", selector, text
        )

    def figure(self, name):
        selector = f"[data-testid={name}]"
        return float(self.until("(s) => document.querySelector(s)?.dataset.value", selector))

    def resize(self, width, height):
        """Give the page itself this size, or as near as the window can shrink."""
        frame = self.run("() => [outerWidth - innerWidth, outerHeight - innerHeight]")
        self.send("resize", width=width + frame[0], height=height + frame[1])
        self.until("(height) => Math.abs(innerHeight - height) < 3", height)
        self.run("() => new Promise((done) => setTimeout(done, 300))")

    def screenshot(self):
        return b64decode(self.send("screenshot", full=False))

    def _find(self, name, scope):
        (identity,) = self.until(_FIND, name, scope).values()
        return identity
