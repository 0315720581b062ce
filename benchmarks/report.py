"""How long a report takes to make and to open, how large it is, and whether `solve --report` keeps its time limit.

Usage: python -m benchmarks.report DATA    (DATA holds roadef/sncf-week and roadef/plans; chromium is on PATH)
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.report.browser import chromium, opened

RUNS = 3
PLANS = ("sncf-week-262118.csv", "sncf-week-parked.csv", "sncf-week-broken.csv")
LIMITS = (3, 10)


def timed(*arguments: object) -> float:
    began = time.monotonic()
    subprocess.run([sys.executable, "-m", "gare", *map(str, arguments)], check=True, capture_output=True)
    return time.monotonic() - began


def main(data: Path, folder: Path) -> None:
    week, report = data / "roadef" / "sncf-week", folder / "report.html"
    for limit in LIMITS:
        seconds = timed("solve", week, "-o", folder / "plan.csv", "-t", limit, "--report", report)
        late = report.read_text("utf-8").count('data-cause="not examined')
        print(f"solve -t {limit} --report: {seconds:.2f} s, {late} causes not examined")
    print(f"{'plan':<24}{'made (s)':>10}{'size (MB)':>11}{'opens (s)':>11}    targets: 10, 12, 3; medians of {RUNS}")
    with chromium() as browser:
        for name in PLANS:
            making, opening = [], []
            for _ in range(RUNS):
                making.append(timed("report", week, data / "roadef" / "plans" / name, "-o", report))
                with opened(browser, report) as page:
                    painted = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
                    opening.append(page.evaluate(f"{painted}.then(() => performance.now() / 1000)"))
            print(f"{name:<24}{median(making):>10.1f}{report.stat().st_size / 1e6:>11.1f}{median(opening):>11.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch).resolve())
