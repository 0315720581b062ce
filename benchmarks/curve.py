"""Draw the objective on sncf-week against the time limit, from what search.py printed. It needs matplotlib.

Usage: python benchmarks/curve.py LOG BOUND FIGURE.svg
"""

import re
import sys
from collections import defaultdict
from pathlib import Path
from statistics import median

import matplotlib.pyplot as plt

RUN = re.compile(r"^(old|new) sncf-week -t (\d+) -s \d+ +([\d,]+)", re.MULTILINE)
LINES = {"old": ("commit 8eabb40", "#999999"), "new": ("gare", "#0b62a4")}


def draw(log: str, bound: float, target: str) -> None:
    runs = {build: defaultdict(list) for build in LINES}
    for build, seconds, objective in RUN.findall(log):
        runs[build][int(seconds)].append(int(objective.replace(",", "")))
    _, axes = plt.subplots(figsize=(7, 3.8), layout="constrained")
    for build, (label, colour) in LINES.items():
        limits = sorted(runs[build])
        axes.plot(limits, [median(runs[build][limit]) for limit in limits], color=colour, label=label)
        for limit, objectives in runs[build].items():
            axes.plot([limit] * len(objectives), objectives, "o", color=colour, markersize=4)
    axes.axhline(bound, color="black", linestyle=":", linewidth=1, label="lower bound")
    axes.set(xscale="log", xlabel="time limit (s)", ylabel="objective")
    axes.set_xticks(sorted(runs["new"]), sorted(runs["new"]))
    axes.minorticks_off()
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    plt.rcParams["svg.fonttype"] = "none"
    plt.savefig(target, metadata={"Date": None})


if __name__ == "__main__":
    draw(Path(sys.argv[1]).read_text(), float(sys.argv[2]), sys.argv[3])
