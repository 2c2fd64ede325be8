"""Benchmarks of generating a core and establishing its error."""

import os
import shutil
import statistics
import time
from pathlib import Path

from session import Outcome, Row, Session, run_tool

CHECKER = "mpfr_check.cpp"
TIMED_RUNS = 5
SIMULATED_INPUTS = 10_000


def simulate(folder: Path, row: Row, macros: str) -> float:
    """Builds folder/core.v with Verilator, and returns the largest error that MPFR finds."""
    shutil.copy(Path(__file__).with_name(CHECKER), folder)
    macros += f" -DWIDTH={row['width']} -DOUT_WIDTH={row['out_width']}"
    build = f"verilator --cc --exe --build -j {os.cpu_count()} --prefix Vcore core.v {CHECKER}"
    run_tool([*build.split(), "-CFLAGS", macros, "-LDFLAGS", "-lmpfr -lgmp"], folder)
    return float(run_tool([folder / "obj_dir/Vcore"], folder))


def generate_speed(session: Session) -> None:
    """generating a 23-bit core with its exhaustive error, against Verilator and mpfr_sin_cos"""
    folder = session.new_folder()
    width = session.choose(23, 10)
    (best,) = session.explore(f"generate --width {width} -o core.v", folder=folder).rows
    words = f"generate --width {width} --split {best['split']} --guard {best['guard']} -o core.v"
    runs = [session.explore(words, folder=folder) for _ in range(TIMED_RUNS)]
    ours, (row,) = statistics.median(run.seconds for run in runs), runs[-1].rows
    start = time.monotonic()
    error = simulate(folder, row, "")
    theirs = time.monotonic() - start
    session.note(words, f"{ours:.3f} s, the median of {TIMED_RUNS}")
    session.note("Verilator's build, and mpfr_sin_cos for each phase", f"{theirs:.1f} s")
    session.at_least("the ratio", theirs / ours, 100, "times")
    same = row["error_method"] == "exhaustive" and abs(error - row["max_error_ulp"]) < 1e-9
    session.check("their errors", f"{row['max_error_ulp']:.9f}, {error:.9f}", "the same", same)


def check_error(session: Session, what: str, outcome: Outcome, method: str, limit: int) -> None:
    (row,) = outcome.rows
    session.at_most(f"{what}: time", outcome.seconds, limit, "s")
    met = row["error_method"] == method and row["max_error_ulp"] < 1
    figure = f"{row['max_error_ulp']:.6f} ulp ({row['error_method']})"
    session.check(f"{what}: error", figure, f"below 1 ulp ({method})", met)


def on_ecp5(session: Session, spec: str, row: Row, device: str) -> Row:
    """Measures the variant that `generate` chose."""
    variant = f"--arch {row['arch']} --split {row['split']} --low-leaf {row['low_leaf']}"
    (measured,) = session.explore(f"{spec} {variant} --target ecp5 --device {device}").rows
    return measured


def describe_ecp5(row: Row) -> str:
    delay = f", {row['delay_ns']:.1f} ns" if row["delay_ns"] else ""
    return f"{row['status']}: {row['cells']} LUT4s{delay}"


def long_lengths(session: Session) -> None:
    """lengths 2^27 and 2^30 with 24-bit outputs"""
    for bits, limit in session.choose({27: 20, 30: 120}, {27: 20}).items():
        spec = f"--length 2^{bits} --out-width {session.choose(24, 6)}"
        proved = session.explore(f"generate {spec} -o core.v")
        check_error(session, f"2^{bits}, proved", proved, "bound", 5)
        counted = session.explore(f"generate {spec} --exhaustive -o core.v")
        check_error(session, f"2^{bits}, every phase", counted, "exhaustive", limit)
        session.at_most(f"2^{bits}, every phase: memory", counted.own_megabytes, 200, "MB")
        routed = on_ecp5(session, spec, proved.rows[0], "25k")
        session.check(
            f"2^{bits} on ECP5", describe_ecp5(routed), "routed", routed["status"] == "ok"
        )


def arithmetic_unit(session: Session) -> None:
    """the paper's unit of 82 input bits and 55 output bits"""
    width, out_width = session.choose((82, 55), (70, 6))
    spec = f"--angle 2^-{width - 3} --width {width} --out-width {out_width}"
    folder = session.new_folder()
    proved = session.explore(f"generate {spec} -o core.v", folder=folder)
    check_error(session, "proved", proved, "bound", 30)
    (row,) = proved.rows
    error = simulate(folder, row, f"-DANGLE_BITS={width - 3} -DSAMPLES={SIMULATED_INPUTS}")
    what = f"its Verilog against MPFR, on {SIMULATED_INPUTS} inputs"
    met = error < 1 and error <= row["max_error_ulp"]
    session.check(what, f"{error:.6f} ulp", "within the bound", met)
    session.note("on the ECP5 85F", describe_ecp5(on_ecp5(session, spec, row, "85k")))
