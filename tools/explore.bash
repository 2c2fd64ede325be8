# shellcheck shell=bash
# Written by "make manual" from explorer/cli/flags.c and verbs.c.
_explore() {
    local current=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
    local command=sweep word words listed=
    [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $current == = ]] && current=
    [[ $current == *,* ]] && listed=${current%,*},
    case ${COMP_WORDS[1]} in sweep | generate | paper | pick | list | report | measure | doctor) command=${COMP_WORDS[1]} ;; esac
    COMPREPLY=()
    case $flag in
    --width | --sweep) words="" ;;
    --out-width) words="" ;;
    --length) words="" ;;
    --angle) words="" ;;
    --amplitude) words="full unit saturate" ;;
    --max-error) words="" ;;
    --arch) words="sinandcos sinandcom cordic" ;;
    --height | --heights) words="" ;;
    --split) words="" ;;
    --splits) words="balanced best all" ;;
    --low-leaf) words="table taylor" ;;
    --style) words="tuned paper" ;;
    --guard) words="" ;;
    --latency) words="" ;;
    --minimize | --minimise) words="area delay" ;;
    --max-cells) words="" ;;
    --max-delay) words="" ;;
    --min-fmax) words="" ;;
    --max-latency) words="" ;;
    --max-dsp) words="" ;;
    --max-bram) words="" ;;
    --min-sfdr) words="" ;;
    --tables) words="" ;;
    --id) words="" ;;
    --recipe) words="" ;;
    --top) words="" ;;
    --ports) words="" ;;
    --target | --targets) words="ice40 ecp5 xc7 none" ;;
    --device | --devices) words="hx8k up5k 25k 45k 85k" ;;
    --seeds) words="" ;;
    --jobs | -j) words="" ;;
    --timeout) words="" ;;
    --executor) words="local slurm" ;;
    --slurm-partition | --partition) words="" ;;
    --slurm-account | --account) words="" ;;
    --slurm-time | --time) words="" ;;
    --slurm-memory | --memory) words="" ;;
    --output | -o) return ;;
    --name) words="" ;;
    --db) return ;;
    --out) return ;;
    --format) words="table csv json" ;;
    --config) return ;;
    *)
        [[ $flag == measure && $current != -* ]] && return
        case $command in
        sweep) words="--width --sweep --out-width --length --angle --amplitude --negate-sine --symmetric --max-error --arch --height --heights --split --splits --low-leaf --style --guard --latency --dsp --bram --exhaustive --target --targets --device --devices --seeds --jobs --timeout --dry-run --executor --slurm-partition --partition --slurm-account --account --slurm-time --time --slurm-memory --memory --db --out --format --config --help --version" ;;
        generate) words="--width --sweep --out-width --length --angle --amplitude --negate-sine --symmetric --max-error --arch --height --heights --split --splits --low-leaf --style --guard --latency --dsp --bram --exhaustive --id --recipe --target --targets --device --devices --output --name --db --format --config --help --version" ;;
        paper) words="--width --sweep --tables --target --targets --device --devices --seeds --jobs --timeout --dry-run --executor --slurm-partition --partition --slurm-account --account --slurm-time --time --slurm-memory --memory --db --out --format --config --help --version" ;;
        pick) words="--width --sweep --out-width --length --angle --amplitude --negate-sine --symmetric --max-error --arch --height --heights --split --low-leaf --style --guard --latency --dsp --bram --exhaustive --minimize --minimise --max-cells --max-delay --min-fmax --max-latency --max-dsp --max-bram --min-sfdr --target --targets --device --devices --seeds --jobs --timeout --dry-run --executor --slurm-partition --partition --slurm-account --account --slurm-time --time --slurm-memory --memory --output --name --db --format --config --help --version" ;;
        list) words="--width --sweep --out-width --length --angle --amplitude --negate-sine --symmetric --max-error --arch --height --heights --split --low-leaf --style --guard --latency --dsp --bram --pareto --id --target --targets --device --devices --db --format --config --help --version" ;;
        report) words="--db --out --config --help --version" ;;
        measure) words="--width --sweep --out-width --length --angle --amplitude --negate-sine --symmetric --max-error --latency --dsp --bram --exhaustive --top --ports --target --targets --device --devices --seeds --jobs --timeout --executor --slurm-partition --partition --slurm-account --account --slurm-time --time --slurm-memory --memory --name --db --out --format --config --help --version" ;;
        doctor) words="--target --targets --executor --config --help --version" ;;
        esac
        [[ $COMP_CWORD == 1 && $current != -* ]] && words="sweep generate paper pick list report measure doctor"
        ;;
    esac
    compopt +o default 2>/dev/null
    for word in $words; do
        [[ $listed$word == "$current"* ]] && COMPREPLY+=("$listed$word")
    done
    return 0
}
complete -o default -F _explore explore
