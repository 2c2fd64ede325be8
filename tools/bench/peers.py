"""The cores that ours are compared with, from peers.csv. docs/benchmarks.md has their method."""

import csv
from dataclasses import dataclass
from pathlib import Path

from session import BenchError

FLOPOCO_CAVEATS = (
    "FloPoCo 4.1.2, converted by GHDL 2.0 (which moves its figures by about 4%), with the best of\n"
    "three settings at each width, even where that core errs by up to 1.14 ulp. Its cores are\n"
    "symmetric, and ours need not be (the benchmark `symmetric`). Later versions were not measured."
)


@dataclass(frozen=True)
class Bests:
    """Of one width, and perhaps of two different cores."""

    cells: int  # the fewest
    delay_ns: float  # the least


def combinational(tool: str) -> list[dict[str, str]]:
    """The cores of "flopoco" or "prototype"."""
    with Path(__file__).with_name("peers.csv").open(newline="") as file:
        return [row for row in csv.DictReader(file) if (row["tool"], row["latency"]) == (tool, "0")]


def bests(tool: str, width: int, arch: str | None = None) -> Bests:
    rows = [
        r for r in combinational(tool) if int(r["width"]) == width and arch in (None, r["arch"])
    ]
    if not rows:
        raise BenchError(f"peers.csv has no core of {tool} at width {width}")
    return Bests(min(int(r["cells"]) for r in rows), min(float(r["delay_ns"]) for r in rows))
