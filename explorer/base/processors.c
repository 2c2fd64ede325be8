/* For sched_getaffinity, which knows what taskset, a container or Slurm has granted. */
#define _GNU_SOURCE

#include "base/processors.h"

#include <sched.h>
#include <unistd.h>

int processor_count(void)
{
#ifdef CPU_COUNT
    cpu_set_t granted;
    if (sched_getaffinity(0, sizeof granted, &granted) == 0)
        return CPU_COUNT(&granted);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}
