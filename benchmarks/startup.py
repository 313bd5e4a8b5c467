"""The page's start-up against stock Pyodide's, and the size of a first visit."""

import argparse
import sys
from statistics import median

from benchmarks.browser import Bench, bench, seconds_to_ready

MOST_ON_A_FIRST_VISIT = 0.45
MOST_ON_A_RETURN = 0.3
MOST_MEGABYTES = 8.0
ANSWER = "[data-testid=throughput][data-value]"
# Chromium's own record of when the answer was put on the page, as the driver hears of it late.
NOTE_FIRST_ANSWER = f"""window.secondsToAnswer = new Promise((resolve) => {{
    new MutationObserver((_, observer) => {{
        if (!document.querySelector('{ANSWER}')?.dataset.value) return;
        observer.disconnect();
        resolve(performance.now() / 1000);
    }}).observe(document, {{ subtree: true, childList: true, attributeFilter: ["data-value"] }});
}})"""


def one_round(running: Bench) -> dict[str, float]:
    """Seconds from the start of navigation, for each way of starting."""
    seconds = {"Stock Pyodide": running.stock_seconds()}
    with running.fresh_page(script=NOTE_FIRST_ANSWER) as page:
        seconds["First visit"] = seconds_to_ready(page)
        seconds["First visit, to the answer"] = page.evaluate("secondsToAnswer")
        running.return_to(page)
        seconds["Return"] = seconds_to_ready(page)
        seconds["Return, to the answer"] = page.evaluate("secondsToAnswer")
    running.host.broken = ("snapshot.bin",)
    with running.fresh_page() as page:
        seconds["First visit without the snapshot"] = seconds_to_ready(page)
    running.host.broken = ()
    return seconds


def megabytes(running: Bench, compress: bool) -> tuple[float, float]:
    """What the host sends before the first answer, and until the page can work offline."""
    host = running.host
    host.compress, host.cache_control = compress, "no-store"
    host.sent.clear()
    host.sent_at.clear()
    with running.fresh_page(script=NOTE_FIRST_ANSWER) as page:
        answered = page.evaluate("secondsToAnswer.then((s) => s + performance.timeOrigin / 1000)")
        page.evaluate("navigator.serviceWorker.ready.then(() => {})")
    timed = zip(host.sent, host.sent_at, strict=False)
    before = sum(size for (_, size), at in timed if at <= answered)
    return before / 1e6, sum(size for _, size in host.sent) / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    count = parser.parse_args().rounds
    with bench() as running:
        rounds = [one_round(running) for _ in range(count)]
        gzipped, plain = megabytes(running, True), megabytes(running, False)
    ratios = {way: median(r[way] / r["Stock Pyodide"] for r in rounds) for way in rounds[0]}
    print(f"Until Python is ready, and as a share of stock Pyodide's time (medians of {count})")
    for way, ratio in ratios.items():
        print(f"  {way:<34}{median(r[way] for r in rounds):5.2f} s  {ratio:.2f}")
    for kind, (first, whole) in (("gzips", gzipped), ("does not compress", plain)):
        print(f"A host that {kind}: {first:.2f} MB to the answer, {whole:.2f} MB to work offline")
    targets = [
        ("a first visit", ratios["First visit"], MOST_ON_A_FIRST_VISIT),
        ("a return", ratios["Return"], MOST_ON_A_RETURN),
        ("gzipped megabytes", gzipped[0], MOST_MEGABYTES),
    ]
    missed = [f"{name} above {most:g}" for name, value, most in targets if value > most]
    print(f"Missed: {', '.join(missed)}" if missed else "All targets met")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
