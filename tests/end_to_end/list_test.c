/* `explore list` and `explore report` on a made-up database. */
#include <stdlib.h>
#include <string.h>

#include <jansson.h>

#include "base/file.h"
#include "support/program.h"
#include "support/scratch.h"
#include "support/stored.h"
#include "support/test.h"

static const char *folder, *cordic;

static int fill(void **state)
{
    (void)state;
    folder = scratch_folder();
    Store *store = open_store(scratch_path(folder, "runs/results.sqlite"));
    put_sketch(store, (Sketch){.width = 17, .split = "8,6", .cells = 8, .delay_ns = 9}, 1);
    put_sketch(store, (Sketch){.target = "ecp5", .cells = 9, .delay_ns = 9, .dsp = 2}, 1);
    put_sketch(store, (Sketch){.symmetric = true, .cells = 7, .delay_ns = 9}, 1);
    put_sketch(store, (Sketch){.latency = 3, .cells = 6, .delay_ns = 9}, 1);
    put_sketch(store, (Sketch){.name = "x", .verilog = "wire a;", .cells = 5, .delay_ns = 1}, 1);
    cordic = put_sketch(store, (Sketch){.arch = ARCH_CORDIC, .cells = 4, .delay_ns = 9}, 1);
    put_sketch(
        store,
        (Sketch){.arch = ARCH_SINANDCOM, .low_leaf = LOW_LEAF_TAYLOR, .cells = 3, .delay_ns = 2},
        1);
    put_sketch(store, (Sketch){.split = "4,4,5", .cells = 2, .delay_ns = 9}, 1);
    put_sketch(store, (Sketch){.cells = 1, .delay_ns = 3}, 1);
    put_sketch(store, (Sketch){.width = 10, .split = "4,3", .target = "none"}, 1);
    store_close(store);
    return 0;
}

static json_t *listed(const char *where, const char *flag, const char *value)
{
    Outcome outcome = run_explore(where, NULL, WORDS("list", "--format", "json", flag, value));
    assert_status(outcome, 0);
    json_t *rows = json_loads(outcome.output, 0, NULL);
    assert_true(json_is_array(rows));
    return rows;
}

static json_int_t field(const json_t *rows, size_t index, const char *name)
{
    return json_integer_value(json_object_get(json_array_get(rows, index), name));
}

/* Each row is known by its cells, which are one digit, or 0 without a target. */
static const char *cells_of(const char *flag, const char *value)
{
    json_t *rows = listed(folder, flag, value);
    Text digits = {0};
    for (size_t i = 0; i < json_array_size(rows); i++)
        text_add(&digits, "%d", (int)field(rows, i, "cells"));
    json_decref(rows);
    return scratch_keep(text_take(&digits));
}

static void each_flag_filters_the_list(void **state)
{
    (void)state;
    assert_string_equal(cells_of(NULL, NULL), "1234567890");
    assert_string_equal(cells_of("--width", "10,17"), "80");
    assert_string_equal(cells_of("--length", "2^17"), "8");
    assert_string_equal(cells_of("--angle", "0.001"), "");
    assert_string_equal(cells_of("--out-width", "10"), "0");
    assert_string_equal(cells_of("--symmetric", NULL), "7");
    assert_string_equal(cells_of("--arch", "sinandcom,cordic"), "34");
    assert_string_equal(cells_of("--style", "tuned"), "123467890");
    assert_string_equal(cells_of("--height", "2"), "2");
    assert_string_equal(cells_of("--split", "8,6"), "8");
    assert_string_equal(cells_of("--low-leaf", "taylor"), "3");
    assert_string_equal(cells_of("--latency", "1:4"), "6");
    assert_string_equal(cells_of("--dsp", NULL), "9");
    assert_string_equal(cells_of("--target", "ecp5"), "9");
    assert_string_equal(cells_of("--device", "up5k"), "");
    assert_string_equal(cells_of("--target", "none"), "000000000");
    assert_string_equal(cells_of("--id", cordic), "4");
    assert_string_equal(cells_of("--pareto", NULL), "1356789");
}

static void a_large_database_is_listed_whole_and_in_order(void **state)
{
    (void)state;
    const char *large = scratch_folder(), *path = scratch_path(large, "runs/results.sqlite");
    Store *store = open_store(path);
    put_sketch(store, (Sketch){.target = "none"}, 1);
    store_close(store);
    ask_sqlite(path, "CREATE TEMP TABLE copies AS SELECT cores.*, value FROM cores, "
                     "generate_series(2, 5101);"
                     "UPDATE copies SET core_no = value, id = printf('%012x', value), "
                     "width = 1 + value % 100, table_bits = value;"
                     "ALTER TABLE copies DROP COLUMN value; DELETE FROM cores;"
                     "INSERT INTO cores SELECT * FROM copies");
    json_t *rows = listed(large, NULL, NULL);
    assert_int_equal(json_array_size(rows), 5100);
    for (size_t i = 0; i < 5100; i++) {
        assert_int_equal(field(rows, i, "width"), 1 + i / 51);
        if (i % 51)
            assert_int_equal(field(rows, i, "table_bits"), field(rows, i - 1, "table_bits") + 100);
    }
    json_decref(rows);
}

static void without_a_database_both_say_how_to_get_one(void **state)
{
    (void)state;
    const char *empty = scratch_folder();
    for (const char *const *command = WORDS("list", "report"); *command; command++) {
        Outcome outcome = run_explore(empty, NULL, WORDS(*command));
        assert_status(outcome, EXIT_USAGE);
        assert_contains(outcome.errors, "explore --sweep");
    }
    assert_string_equal(run_program(empty, NULL, WORDS("ls", "-A")).output, "");
}

static void a_broken_gnuplot_leaves_the_last_report_whole(void **state)
{
    (void)state;
    Outcome outcome = run_explore(folder, NULL, WORDS("report", "--out", "a b/c"));
    assert_status(outcome, 0);
    assert_contains(outcome.errors, "a b/c/report.html");
    const char *plot = scratch_read(folder, "a b/c/ice40-hx8k-pareto.svg");
    assert_contains(plot, "x (foreign)");
    assert_true(file_exists(scratch_path(folder, "a b/c/ice40-hx8k-latency-3-pareto.svg")));

    const char *fake = scratch_script(folder, "fake", "echo 'gnuplot 5.4 patchlevel 4'\n");
    outcome = run_explore(folder, WORDS(scratch_keep(formatted("EXPLORE_GNUPLOT=%s", fake))),
                          WORDS("report", "--out", "a b/c"));
    assert_status(outcome, EXIT_FAILED);
    assert_contains(outcome.errors, "gnuplot printed no SVG");
    assert_string_equal(scratch_read(folder, "a b/c/ice40-hx8k-pareto.svg"), plot);
    assert_contains(scratch_read(folder, "a b/c/report.html"), "x (foreign)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_flag_filters_the_list),
        cmocka_unit_test(a_large_database_is_listed_whole_and_in_order),
        cmocka_unit_test(without_a_database_both_say_how_to_get_one),
        cmocka_unit_test(a_broken_gnuplot_leaves_the_last_report_whole),
    };
    return cmocka_run_group_tests(tests, fill, NULL);
}
