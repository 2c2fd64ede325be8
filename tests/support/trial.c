#include "support/trial.h"

#include <stdlib.h>

#include "base/memory.h"
#include "support/scratch.h"
#include "support/test.h"

enum { PATIENCE_SECONDS = 600 };

Rig rig_enter(void)
{
    Rig rig = rig_new();
    setenv("EXPLORE_YOSYS", scratch_path(rig.folder, "yosys"), 1);
    setenv("EXPLORE_NEXTPNR_ICE40", scratch_path(rig.folder, "nextpnr"), 1);
    return rig;
}

Flow trial_flow(const char *target, const char *device)
{
    Error error = {0};
    Flow flow = {.device = device_find(target, device, &error)};
    if (flow.device)
        flow_open(&flow, flow.device, &error);
    assert_string_equal(error.message, "");
    return flow;
}

Circuit trial_circuit(int lines)
{
    Text text = {0};
    for (int i = 0; i < lines; i++)
        text_add(&text, "wire w%d;\n", i);
    return circuit_of_core(scratch_keep(text_take(&text)), "sincos", 8, 8, 0);
}

void trial_submit(Executor *executor, const Flow *flow, const Circuit *circuit,
                  Submission submission)
{
    Plan *plan = plan_make(flow, circuit);
    submission.plan = plan;
    Error error = {0};
    executor_submit(executor, &submission, &error);
    plan_free(plan);
    assert_string_equal(error.message, "");
}

Finished trial_next(Executor *executor)
{
    Finished finished;
    assert_int_equal(executor_next(executor, PATIENCE_SECONDS, &finished), NEXT_RUN);
    return finished;
}

Trial trial_run(const ExecutorOptions *options, const Flow *flow, const Circuit *circuit,
                int seed_count)
{
    Error error = {0};
    Executor *executor = executor_open(options, &error);
    assert_string_equal(error.message, "");
    trial_submit(executor, flow, circuit,
                 (Submission){.seeds = {1, 2, 3}, .seed_count = seed_count});
    Trial trial = {0};
    Finished finished;
    for (int i = 1; i <= seed_count; i++) {
        finished = trial_next(executor);
        assert_int_equal(finished.ends_job, i == seed_count);
        trial.runs[finished.run.seed - 1] = finished.run;
        trial.folder = scratch_keep(duplicate(finished.folder));
    }
    assert_int_equal(executor_next(executor, 0, &finished), NEXT_IDLE);
    executor_close(executor);
    return trial;
}

Trial trial_measure(const char *target, const char *device, const Circuit *circuit)
{
    /* The name is one that a careless command line would trip over. */
    ExecutorOptions options = {.folder =
                                   scratch_path(scratch_folder(), "it's \"caf\xc3\xa9\" $(x)"),
                               .time_limit = PATIENCE_SECONDS};
    Flow flow = trial_flow(target, device);
    Trial trial = trial_run(&options, &flow, circuit, 1);
    assert_run(trial.runs[0], RUN_OK);
    return trial;
}

const char *trial_describe(Run run)
{
    return scratch_keep(formatted("%s: %s", RUN_STATUS_NAMES[run.status], run.message));
}
