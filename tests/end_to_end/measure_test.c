#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <jansson.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "support/program.h"
#include "support/scratch.h"
#include "support/test.h"

enum { PHASES = 32, AMPLITUDE = 127, BAD_PHASE = 21, BAD_BY = 2 };

static double exact_sine(int phase)
{
    return AMPLITUDE * sin(2 * M_PI * phase / PHASES);
}

/* A direct table, rounded to nearest but for one entry. */
static const char *write_core(const char *folder)
{
    Text text = {0};
    text_add(&text, "module dds(input [4:0] X, output reg [7:0] S, C);\n  always @* case (X)\n");
    for (int phase = 0; phase < PHASES; phase++)
        text_add(&text, "    %d: begin S = %ld; C = %ld; end\n", phase,
                 lround(exact_sine(phase)) + (phase == BAD_PHASE ? BAD_BY : 0),
                 lround(exact_sine(phase + PHASES / 4)));
    text_add(&text, "  endcase\nendmodule\n");
    return scratch_write(folder, "l'\xc3\xa9quipe/their \"core\" $(1).v", scratch_keep(text.data));
}

static json_t *only_row(Outcome outcome)
{
    assert_status(outcome, 0);
    json_t *rows = json_loads(outcome.output, 0, NULL);
    assert_int_equal(json_array_size(rows), 1);
    json_t *row = json_incref(json_array_get(rows, 0));
    json_decref(rows);
    return row;
}

static void a_foreign_core_is_measured_stored_and_listed(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    Outcome outcome = run_explore(folder, NULL,
                                  WORDS("measure", write_core(folder), "--top", "dds", "--width",
                                        "5", "--out-width", "8", "--max-error", "3", "--ports",
                                        "phase=X,sine=S,cosine=C", "--format", "json"));
    json_t *row = only_row(outcome);
    double expected = round(exact_sine(BAD_PHASE)) + BAD_BY - exact_sine(BAD_PHASE);
    assert_true(fabs(json_number_value(json_object_get(row, "max_error_ulp")) - expected) < 1e-12);
    assert_int_equal(json_integer_value(json_object_get(row, "worst_phase")), BAD_PHASE);
    assert_string_equal(json_string_value(json_object_get(row, "status")), "ok");
    assert_true(json_integer_value(json_object_get(row, "cells")) >= 5 + 8 + 8);
    assert_true(json_number_value(json_object_get(row, "delay_ns")) > 0);

    json_t *listed =
        only_row(run_explore(folder, NULL, WORDS("list", "--pareto", "--format", "json")));
    assert_true(json_equal(row, listed));
    assert_contains(scratch_read(folder, "reports/report.html"), "dds");
    json_decref(listed);
    json_decref(row);
}

static void a_wrong_request_is_refused_before_anything_is_stored(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    const char *core = write_core(folder);
    const struct {
        const char *const *arguments;
        const char *advice;
    } cases[] = {
        {WORDS("measure", core, "--width", "5"), "--top"},
        {WORDS("measure", core, "--top", "dds"), "--width"},
        {WORDS("measure", "absent.v", "--top", "dds", "--width", "5"), "absent.v"},
        {WORDS("measure", core, "--top", "dds", "--width", "27"), "--exhaustive"},
        {WORDS("measure", core, "--top", "dds", "--width", "33", "--exhaustive"), "2^32"},
        {WORDS("measure", core, "--top", "dds", "--width", "5"), "input  X, 5 bits"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        Outcome outcome = run_explore(folder, NULL, cases[k].arguments);
        assert_status(outcome, 2);
        assert_contains(outcome.errors, cases[k].advice);
    }
    assert_false(file_exists(scratch_path(folder, "runs")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_foreign_core_is_measured_stored_and_listed),
        cmocka_unit_test(a_wrong_request_is_refused_before_anything_is_stored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
