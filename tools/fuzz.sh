#!/bin/sh
# Usage: tools/fuzz.sh SECONDS FUZZER...
# Runs each fuzzer from a few valid inputs. Its corpus, log and finds stay beside it.
set -eu

print_seeds() {
    case $1 in
    range_fuzzer) printf '%s\n' 16 16:23 8,16:32:4 ;;
    split_fuzzer) printf '%s\n' 5 6,7 4,4,5 ;;
    angle_fuzzer) printf '%s\n' 1536 2^27 2^-79 -2pi/1536 1.5e-3 '(3/4)*pi' ;;
    recipe_fuzzer)
        for flags in '--width 10' '--width 8 --arch cordic --latency 2' '--width 9 --style paper' \
            '--length 100 --height 2 --symmetric' '--width 8 --angle 0.01 --amplitude unit'; do
            # shellcheck disable=SC2086 # the flags are separate words
            "${EXPLORE:-./explore}" generate $flags 2>/dev/null | sed -n 's/.*--recipe \([^ ]*\).*/\1/p'
        done
        ;;
    esac
}

seconds=$1
shift
status=0
for fuzzer; do
    name=$(basename "$fuzzer")
    corpus=$fuzzer.corpus
    mkdir -p "$corpus"
    [ "$name" != config_fuzzer ] || cp configs/*.ini "$corpus"
    print_seeds "$name" | awk -v seed="$corpus/seed" '{ printf "%s", $0 > (seed NR) }'
    if "$fuzzer" -max_total_time="$seconds" -timeout=10 -max_len=1024 -close_fd_mask=2 \
        -artifact_prefix="$fuzzer." "$corpus" >"$fuzzer.log" 2>&1; then
        echo "$name: $(tail -n 1 "$fuzzer.log")"
    else
        echo "$name found a fault: see $fuzzer.log"
        status=1
    fi
done
exit $status
