#!/bin/bash
# Renews the published run: reports/reference/ and runs/reference.sql. It goes on from the published
# database, so only what has changed is measured, unless FRESH is set. If stopped, it resumes.
# Usage: tools/renew_reference.sh PROGRAM
set -euo pipefail

readonly program=$1 work=runs/renewal
readonly database=$work/results.sqlite

if [[ ! -e $database ]]; then
    mkdir -p $work
    if [[ -z ${FRESH:-} && -e runs/reference.sql ]]; then
        sqlite3 $database.part <runs/reference.sql
        mv $database.part $database
    fi
fi
"$program" --config configs/headline.ini --db $database --out $work/reports
# Without these, the best cores shown for the other targets would be the paper's.
"$program" --config configs/headline.ini --heights 1 --splits best --target ecp5,xc7 \
    --db $database --out $work/reports
"$program" paper --config configs/paper.ini --db $database --out $work/reports

# Reports never delete a plot, so they are drawn into an empty folder.
rm -rf reports/reference
"$program" report --db $database --out reports/reference
python3 -B tools/dump_database.py $database runs/reference.sql
rm -rf $work
