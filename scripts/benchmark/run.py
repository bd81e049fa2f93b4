#!/usr/bin/env python3
"""Time bezout beside FLINT, PARI/GP and Singular, and print the figures of docs/performance.md.

Needs Linux, `pip install python-flint`, and the programs `gp` and `Singular`.
"""

import argparse
import math
import random
import statistics
import sys

import small
from course import COURSE
from jobs import DENSE, Job
from systems import time_bezout, time_flint, time_gp, time_singular
from varied import VARIED

JOBS = DENSE | VARIED | COURSE
LEAST_COUNTED = 0.1


def build(name: str, seed: int, scale: float) -> Job:
    random.seed(f"{seed} {name}")
    size, make = JOBS[name]
    return make(max(2, round(size * scale)))


def row(*cells: str | float) -> None:
    texts = (cell if isinstance(cell, str) else "–" if math.isinf(cell) else f"{cell:.3f}" for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)


def race(options: argparse.Namespace) -> None:
    row("job", "input", "FLINT", "PARI/GP", "Singular", "bezout", "ratio", "all threads", "MB")
    row("---", "---", *["--:"] * 7)
    ratios = []
    for name in options.only:
        job = build(name, options.seed, options.scale)
        by_flint, expected = time_flint(job, options.runs)
        peers = by_flint, time_gp(job, options.runs), time_singular(job, options.runs)
        alone, _ = time_bezout([options.bezout, "--threads=1"], job, options.runs, expected)
        together, megabytes = time_bezout([options.bezout], job, options.runs, expected)
        ratio = "–"
        if math.isfinite(min(peers)):
            ratios.append(alone / min(peers))
            ratio = f"{ratios[-1]:.2f}"
        row(name, job.about, *peers, alone, ratio, together, f"{megabytes:.0f}")
    if not ratios:
        return
    # A ratio near 0 only says that the peers lack a fast method, and would sway the mean.
    mean = statistics.geometric_mean(max(ratio, LEAST_COUNTED) for ratio in ratios)
    print(f"\nRatios: geometric mean {mean:.2f}, median {statistics.median(ratios):.2f}")


def growth(options: argparse.Namespace) -> None:
    row("job", "larger input", "seconds", "time grows", "MB", "memory grows")
    row("---", "---", *["--:"] * 4)
    for name in (name for name in options.only if name in DENSE):
        job = build(name, options.seed, options.scale)
        larger = build(name, options.seed, options.scale * 10 ** (1 / job.dimensions))
        before, (seconds, megabytes) = (time_bezout([options.bezout], j, options.runs, None) for j in (job, larger))
        factors = f"{seconds / before[0]:.0f}×", f"{megabytes / before[1]:.1f}×"
        row(name, larger.about, seconds, factors[0], f"{megabytes:.0f}", factors[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["race", "course", "small", "growth"])
    parser.add_argument("--bezout", default="target/release/bezout")
    parser.add_argument("--only", nargs="+", choices=JOBS, metavar="JOB")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    options.only = options.only or list(COURSE if options.table == "course" else DENSE | VARIED)
    sys.set_int_max_str_digits(0)
    if options.table == "small":
        random.seed(options.seed)
        small.report(options.bezout, options.runs)
    else:
        (growth if options.table == "growth" else race)(options)


if __name__ == "__main__":
    main()
