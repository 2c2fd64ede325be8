#include "support/test.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/file.h"
#include "support/program.h"
#include "support/scratch.h"

static void missing_folders_are_made_and_bytes_come_back(void **state)
{
    (void)state;
    const char *path = scratch_path(scratch_folder(), "a b/c//d");
    size_t size = 0;
    assert_true(file_replace(path, "x\0y", 3, &(Error){0}));
    assert_memory_equal(scratch_keep(file_read(path, &size, &(Error){0})), "x\0y", 4);
    assert_int_equal(size, 3);
    assert_string_equal(scratch_keep(file_read_tail(path, 1, &(Error){0})), "y");
}

static void a_write_that_runs_out_of_room_keeps_the_old_file_and_leaves_nothing(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    const char *path = scratch_write(folder, "core.v", "old");
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, before.rlim_max});
    Error error = {0};
    bool written = file_replace_text(path, "longer than four bytes", &error);
    setrlimit(RLIMIT_FSIZE, &before);

    assert_false(written);
    assert_contains(error.message, path);
    assert_string_equal(scratch_read(folder, "core.v"), "old");
    assert_string_equal(run_program(folder, NULL, WORDS("ls", "-A")).output, "core.v\n");
}

static void a_pipe_is_written_in_place(void **state)
{
    (void)state;
    int ends[2];
    char path[32], received[4] = "";
    assert_int_equal(pipe(ends), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    assert_true(file_replace_text(path, "abc", &(Error){0}));
    assert_int_equal(read(ends[0], received, 3), 3);
    assert_string_equal(received, "abc");
    close(ends[0]);
    close(ends[1]);
}

static void replacing_keeps_a_link_and_the_permissions(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    const char *real = scratch_script(folder, "real", "old");
    assert_int_equal(symlink("real", scratch_path(folder, "link")), 0);
    scratch_write(folder, "link", "new");
    assert_string_equal(scratch_read(folder, "real"), "new");
    assert_int_equal(access(real, X_OK), 0);
}

static void a_file_in_the_way_of_a_folder_is_named(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    scratch_write(folder, "runs", "");
    Error error = {0};
    assert_false(file_replace_text(scratch_path(folder, "runs/jobs/x"), "", &error));
    assert_contains(error.message, "/runs: a file has that name");
}

static void removing_a_folder_follows_no_link(void **state)
{
    (void)state;
    const char *doomed = scratch_folder(), *other = scratch_folder();
    const char *kept = scratch_write(other, "kept", "");
    scratch_write(doomed, "deep/file", "");
    assert_int_equal(symlink(other, scratch_path(doomed, "link")), 0);
    folder_remove(doomed);
    assert_false(file_exists(doomed));
    assert_true(file_exists(kept));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(missing_folders_are_made_and_bytes_come_back),
        cmocka_unit_test(a_write_that_runs_out_of_room_keeps_the_old_file_and_leaves_nothing),
        cmocka_unit_test(a_pipe_is_written_in_place),
        cmocka_unit_test(replacing_keeps_a_link_and_the_permissions),
        cmocka_unit_test(a_file_in_the_way_of_a_folder_is_named),
        cmocka_unit_test(removing_a_folder_follows_no_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
