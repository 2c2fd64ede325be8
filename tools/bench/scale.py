"""Benchmarks of explore's own work on very many results and jobs."""

import sqlite3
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
