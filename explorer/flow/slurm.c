#include "flow/backend.h"

static void *slurm_open(const ExecutorOptions *options, RunHandler *deliver, void *context,
                        Error *error)
{
    (void)options, (void)deliver, (void)context;
    fail(error, EXIT_USAGE, "--executor slurm is not built yet; try --executor local");
    return NULL;
}

const Backend SLURM_BACKEND = {slurm_open, NULL, NULL};
