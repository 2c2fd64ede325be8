#!/bin/sh
# Stands in for Slurm's commands and for Yosys, by the name under which it is called. An array is a
# file in queue/ that lists its tasks, and one in commands/ with their arguments. scale.py runs them.
here=${0%/*}

submit() {
    last=0
    while [ $# -gt 3 ]; do
        case $1 in --array=*) last=${1##*-} ;; esac
        shift
    done
    seq -f "$$_%g RUNNING None" 0 "$last" >"$here/queue/$$"
    printf '%s\n' "$@" >"$here/$$"
    mv "$here/$$" "$here/commands/"
    echo "$$"
}

case "${0##*/} $*" in
sbatch*--test-only*) ;;
sbatch*) submit "$@" ;;
squeue*) cat "$here"/queue/* 2>/dev/null || true ;;
scontrol*) printf 'Configuration\nMaxArraySize = 1001\nMaxJobCount = 100000\n' ;;
"yosys -V") echo "Yosys 0.0 (a stand-in)" ;;
yosys*) echo '{"design": {"num_cells_by_type": {"FDRE": 3, "LUT6": 9}}}' >stat.json ;;
esac
