#include "support/test.h"

#include "campaign/progress.h"

static void two_jobs_at_a_time_halve_the_time_left(void **state)
{
    (void)state;
    Progress progress = {
        .done = 10, .total = 40, .parallel = 2, .ahead = 3000, .foreseen = 1000, .spent = 1000};
    assert_in_range(progress_seconds_left(&progress, 500), 1499, 1501);
    assert_in_range(progress_seconds_left(&progress, 600), 1399, 1401);
}

static void a_slow_machine_stretches_the_time_left(void **state)
{
    (void)state;
    Progress progress = {
        .done = 10, .total = 40, .parallel = 2, .ahead = 3000, .foreseen = 1000, .spent = 2000};
    assert_in_range(progress_seconds_left(&progress, 1000), 2900, 3000);
}

static void a_job_that_overruns_still_has_time_left(void **state)
{
    (void)state;
    Progress progress = {.total = 1, .parallel = 2, .ahead = 100};
    assert_in_range(progress_seconds_left(&progress, 500), 1, 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_jobs_at_a_time_halve_the_time_left),
        cmocka_unit_test(a_slow_machine_stretches_the_time_left),
        cmocka_unit_test(a_job_that_overruns_still_has_time_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
