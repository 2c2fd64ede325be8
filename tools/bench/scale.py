"""Benchmarks of explore's own work on very many results and jobs."""

import os
import shutil
import sqlite3
import subprocess
import threading
from contextlib import closing
from pathlib import Path

from session import Session, query

# How the columns of copy number n differ from those of the one real result. Every copy is a core,
# a plan and a run of its own, which is the most that `list` can be asked to print.
COPIES = {
    "cores": {
        "core_no": "n",
        "id": "printf('%012x', n)",
        "hdl_hash": "printf('%032x', n)",
        "width": "8 + n % 19",
        "out_width": "8 + n % 19",
        "length": "1 << 8 + n % 19",
    },
    "sources": {"core_no": "n", "verilog": "''"},
    "plans": {
        "plan_no": "n",
        "plan_key": "printf('%032x', n)",
        "hdl_hash": "printf('%032x', n)",
        "cells": "300 + n * 7919 % 7001",
        "delay_ns": "10 + n * 104729 % 9001 / 100.0",
    },
    "measurements": {"core_no": "n", "plan_no": "n"},
    "runs": {"run_no": "n", "plan_no": "n", "run_key": "printf('%032x', n)"},
}


def multiply_result(database: Path, count: int) -> None:
    """Turns a database of one result into one of `count`."""
    with closing(sqlite3.connect(database)) as connection, connection:
        for table, changes in COPIES.items():
            columns = [column[1] for column in connection.execute(f"PRAGMA table_info({table})")]
            values = ", ".join(changes.get(column, column) for column in columns)
            connection.execute(
                "WITH RECURSIVE copies (n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM copies "
                f"WHERE n < ?) INSERT INTO {table} SELECT {values} FROM copies, {table}",
                (count,),
            )


def big_database(session: Session) -> None:
    """list and report with 100,000 stored runs"""
    folder = session.new_folder()
    database = folder / "new.sqlite"
    words = "--sweep 8 --arch sinandcom --heights 1 --splits best"
    session.explore(words, folder=folder, database=database)
    multiply_result(database, session.choose(100_000, 1000))
    ((runs,),) = query(database, "SELECT count(*) FROM runs")
    listed = session.explore("list", database=database)
    session.at_most(f"list: {len(listed.rows)} rows of {runs} runs", listed.seconds, 1, "s")
    session.at_most("report", session.explore("report", database=database).seconds, 10, "s")


def run_arrays(folder: Path, stop: threading.Event) -> None:
    """Plays the node for stand_in.sh: runs the tasks of each array, and takes it off the queue."""
    while not stop.wait(0.1):
        for array in (folder / "commands").iterdir():
            tasks = folder / "queue" / array.name
            for task in range(len(tasks.read_text().splitlines())):
                if stop.is_set():
                    return
                variables = {**os.environ, "SLURM_ARRAY_TASK_ID": str(task)}
                subprocess.run(["sh", *array.read_text().splitlines()], env=variables, check=False)
            array.unlink()
            tasks.unlink()


def slurm_overhead(session: Session) -> None:
    """explore's own time for each of 10,000 jobs, with stand-ins for Slurm and Yosys"""
    folder = session.new_folder()
    (folder / "queue").mkdir()
    (folder / "commands").mkdir()
    for name in ("sbatch", "squeue", "scancel", "scontrol", "yosys"):
        shutil.copy(Path(__file__).with_name("stand_in.sh"), folder / name)
    stand_ins = {"EXPLORE_SBATCH": str(folder / "sbatch"), "EXPLORE_YOSYS": str(folder / "yosys")}
    database = folder / "new.sqlite"
    sweep = f"--sweep {session.choose('16', '8')} --heights 1:3 --splits all --guard 4"
    # Designing the cores is work and no overhead, so it is done beforehand.
    session.explore(f"{sweep} --target none", database=database)
    words = f"{sweep} --target xc7 --executor slurm"
    stop = threading.Event()
    node = threading.Thread(target=run_arrays, args=(folder, stop))
    node.start()
    try:
        outcome = session.explore(words, database=database, environment=stand_ins)
    finally:
        stop.set()
        node.join()
    ((jobs,),) = query(database, "SELECT count(*) FROM runs")
    session.at_least("jobs", jobs, 10_000)
    each = 1000 * outcome.own_cpu_seconds / jobs
    session.at_most("processor time a job, the report included", each, 10, "ms")
