#!/bin/bash
# Runs cmocka programs side by side, shows the output of those that fail, and counts their cases.
# A program that crashes, hangs, leaks or runs no case counts as at least one failure.
# Usage: tools/run_tests.sh JOBS PROGRAM...
set -euo pipefail

readonly TIME_LIMIT=${TEST_TIME_LIMIT:-900}

count() { grep -ac "$1" "$2" || true; }

# Leaves "passed failed skipped" in PROGRAM.count.
run_one() {
    local program=$1 log=$1.log status=0 start=$SECONDS
    CMOCKA_MESSAGE_OUTPUT=stdout timeout --foreground --kill-after=10 "$TIME_LIMIT" "$program" \
        >"$log" 2>&1 </dev/null || status=$?
    local started passed skipped failed
    started=$(count '\[ RUN      \]' "$log")
    passed=$(count '\[       OK \]' "$log")
    skipped=$(sed -n 's/^\[  SKIPPED \].* \([0-9][0-9]*\) test(s).*/\1/p' "$log" |
        awk '{ sum += $1 } END { print sum + 0 }')
    failed=$((started - passed - skipped))
    if ((failed == 0 && (status != 0 || started == 0))); then failed=1; fi
    echo "$passed $failed $skipped" >"$program.count"

    local verdict=ok
    if ((failed > 0)); then
        verdict=FAILED
        cat "$log"
        echo "$program ended with status $status"
    else
        grep -a '^measured: ' "$log" || true
    fi
    printf '%-6s %-44s %3d cases %4d s\n' "$verdict" "${program#*/tests/}" "$started" \
        $((SECONDS - start))
}

if [[ $1 == --one ]]; then
    report=$(run_one "$2")
    echo "$report"
    exit
fi

jobs=$1
shift
counts=("${@/%/.count}")
rm -f "${counts[@]}"
printf '%s\0' "$@" | xargs -0 -n 1 -P "$jobs" "$0" --one
awk '{ passed += $1; failed += $2; skipped += $3 }
     END {
         if (skipped) print skipped " skipped"
         print passed " passed, " failed " failed"
         exit failed > 0
     }' "${counts[@]}"
