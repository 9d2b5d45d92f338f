"""Time edits in the browser form, from the key to the frame that shows their answer.

Prints, for each calc, the median and the 95th percentile in seconds.
"""

import random
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median, quantiles

sys.path.insert(0, str(Path(__file__).parents[1]))
from browsers import chromium, serving
from support import ROOT

HEAVIEST = {
    "en1993_joints.end_plate": (
        "en1993_end_plate",
        {"t_p": (12, 25), "M_Ed": (100, 300), "w": (100, 140)},
    ),
    "wheeler.design": ("wheeler_3", {"M_star": (20, 70), "c": (5, 40), "s_o": (30, 45)}),
}
TIMER = """() => {
  let start;
  addEventListener("beforeinput", (event) => (start = event.timeStamp), true);
  window.times = [];
  document.querySelector("#answer").addEventListener("verdict", ({ detail }) => {
    if (detail.look === "none") window.refused = true;
    if (detail.look === "pending") return;
    // A task that is queued from a frame runs once that frame is painted.
    requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - start)));
  });
}"""


def times_of(browser, job, ranges, count):
    """The pauses are long enough for the search for a mend to be under way at some edits."""
    seeded = random.Random(1)
    with serving(job) as (address, _):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(address)
        page.wait_for_selector("#summary .checks", timeout=120_000)
        page.evaluate(TIMER)
        for done in range(count):
            name = seeded.choice(sorted(ranges))
            page.fill(f"[name={name}]", f"{seeded.uniform(*ranges[name]):.1f}")
            page.wait_for_function(f"() => times.length > {done}", polling=250)
            page.wait_for_timeout(seeded.uniform(0, 400))
        assert not page.evaluate("() => window.refused"), "an edit had no answer"
        return [each / 1000 for each in page.evaluate("() => times")]


if __name__ == "__main__":
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for rule, (name, ranges) in HEAVIEST.items():
            job = shutil.copy(ROOT / "reports" / f"{name}.toml", folder)
            times = times_of(browser, job, ranges, int(sys.argv[1]))
            print(rule, median(times), quantiles(times, n=20)[-1])
