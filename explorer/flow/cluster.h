/* Slurm's commands: sbatch, squeue, scancel and scontrol. */
#ifndef FLOW_CLUSTER_H
#define FLOW_CLUSTER_H

#include <jansson.h>

#include "flow/executor.h"

enum { TASK_ID_SIZE = 48 };

typedef struct {
    SlurmOptions options;
    Tool sbatch;   /* the other commands lie beside it */
    char *program; /* the `explore` that the nodes run */
    char *script;  /* the path of the batch script */
    bool has_arrays;
    size_t array_limit; /* tasks in one submission */
    size_t queue_limit; /* tasks that we may have in Slurm at once */
} Cluster;

/* Reads the site's limits, and has Slurm check the options, before any work. Close it even if this
 * fails. `folder` takes the batch script. */
bool cluster_open(Cluster *cluster, const SlurmOptions *options, const char *folder, Error *error);
void cluster_close(Cluster *cluster);

/* Submits the jobs batch/0.json to batch/(count-1).json as one array, whose number goes to `array`.
 * `seconds` is the most that one of them can take. */
bool cluster_submit(const Cluster *cluster, const char *batch, size_t count, double seconds,
                    long *array, Error *error);

/* As squeue writes it. */
void cluster_task_id(const Cluster *cluster, long array, size_t index, char id[TASK_ID_SIZE]);

/* An object that maps the id of each of our unfinished tasks to its state and the reason for it,
 * such as "PENDING Resources". NULL if Slurm does not answer. */
json_t *cluster_list(const Cluster *cluster, Error *error);

/* `ids` is an object whose keys are arrays or tasks. */
void cluster_cancel(const Cluster *cluster, json_t *ids);

#endif
