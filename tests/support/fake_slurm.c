#include "support/fake_slurm.h"

#include <stdlib.h>

#include "support/scratch.h"

static const char SBATCH[] =
    "shop=${0%/*}\n"
    "case \"$*\" in\n"
    "*--partition=nowhere*) echo 'sbatch: error: invalid partition' >&2; exit 1 ;;\n"
    "*--test-only*) exit ;;\n"
    "esac\n"
    "line=$*; last=0; array=$(($(wc -l < \"$shop/submitted\") + 1))\n"
    "while [ $# -gt 3 ]; do case $1 in --array=*) last=${1##*-} ;; esac; shift; done\n"
    "accept() { echo \"$line\" >> \"$shop/submitted\"; echo \"$array;cluster\"; exit; }\n"
    "hold() { seq -f \"${array}_%g PENDING None\" 0 $last >> \"$shop/queue\"; accept; }\n"
    ". \"$shop/on_submit\"\n"
    "for task in $(seq 0 $last); do SLURM_ARRAY_TASK_ID=$task sh \"$@\" >&2; done\n"
    "accept";

ExecutorOptions fake_slurm_start(const Workshop *shop, const char *config, const char *on_submit)
{
    setenv("EXPLORE_SBATCH", scratch_script(shop->folder, "sbatch", SBATCH), 1);
    scratch_script(shop->folder, "squeue", "cat \"${0%/*}/queue\"");
    scratch_script(shop->folder, "scancel", "echo \"$*\" >> \"${0%/*}/cancelled\"");
    scratch_script(shop->folder, "scontrol", "echo Configuration; cat \"${0%/*}/config\"");
    scratch_write(shop->folder, "config", config);
    scratch_write(shop->folder, "on_submit", on_submit);
    scratch_write(shop->folder, "submitted", "");
    scratch_write(shop->folder, "queue", "");
    return (ExecutorOptions){.kind = EXECUTOR_SLURM,
                             .folder = scratch_path(shop->folder, "50% caf\xe9's jobs"),
                             .time_limit = 900,
                             .slurm = {.program = explore_path()}};
}
