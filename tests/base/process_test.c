#include "support/test.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/process.h"
#include "support/program.h"
#include "support/scratch.h"

static void arguments_reach_the_program_as_they_are(void **state)
{
    (void)state;
    Outcome outcome = run_program(NULL, NULL, WORDS("printf", "[%s]", "a b", "$(id)", "'\"*"));
    assert_string_equal(outcome.output, "[a b][$(id)]['\"*]");
}

static void a_program_gets_its_folder_the_plain_locale_and_our_changes(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    scratch_write(folder, "here", "found");
    setenv("LC_ALL", "de_DE.UTF-8", 1);
    setenv("GONE", "still set", 1);
    Outcome outcome = run_program(
        folder, WORDS("NEW=1", "GONE"),
        WORDS("sh", "-c", "cat here; echo \" $LC_ALL $NEW ${GONE-unset}\" >&2; exit 7"));
    unsetenv("LC_ALL");
    assert_string_equal(outcome.output, "found");
    assert_string_equal(outcome.errors, " C 1 unset\n");
    assert_int_equal(outcome.status, 7);
}

static void output_larger_than_a_pipe_is_captured_whole(void **state)
{
    (void)state;
    Outcome outcome = run_program(NULL, NULL, WORDS("sh", "-c", "seq 100000; seq 100000 >&2"));
    assert_contains(outcome.output, "\n99999\n100000\n");
    assert_string_equal(outcome.output, outcome.errors);
}

static void a_failure_quotes_the_log(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    Command command = {.arguments = WORDS("sh", "-c", "cat; echo last >&2; exit 3"),
                       .input = scratch_write(folder, "input", "first\n"),
                       .log = scratch_path(folder, "log")};
    Error error = {0};
    assert_false(process_check(&command, NULL, &error));
    assert_string_equal(error.message, "sh ended with status 3: first\nlast");
}

static void a_missing_program_is_named(void **state)
{
    (void)state;
    Error error = {0};
    assert_false(process_check(&(Command){.arguments = WORDS("no-such-tool")}, NULL, &error));
    assert_contains(error.message, "no-such-tool");
}

/* A tool and its child that both hold a named pipe open, so that its end of file is their end. */
static const char FAMILY[] = "exec 3>pipe; sleep 300 & touch started; wait";

static int watch_family(const char *folder)
{
    assert_int_equal(mkfifo(scratch_path(folder, "pipe"), 0600), 0);
    return open(scratch_path(folder, "pipe"), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

static void assert_family_ends(int watch)
{
    struct pollfd event = {watch, POLLIN, 0};
    assert_int_equal(poll(&event, 1, 60000), 1);
    assert_true(event.revents & POLLHUP);
    close(watch);
}

static void a_time_limit_ends_the_tool_and_its_children(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    int watch = watch_family(folder);
    Command command = {.arguments = WORDS("sh", "-c", FAMILY), .folder = folder, .time_limit = 1};
    ProcessResult result;
    assert_true(process_run(&command, &result, &(Error){0}));
    assert_int_equal(result.end, PROCESS_TIMED_OUT);
    process_result_free(&result);
    assert_family_ends(watch);
}

static void no_tool_and_no_child_of_it_survives_kill_9(void **state)
{
    (void)state;
    const char *folder = scratch_folder();
    int watch = watch_family(folder);
    pid_t victim = fork();
    if (victim == 0) {
        Command command = {.arguments = WORDS("sh", "-c", FAMILY), .folder = folder};
        _exit(process_check(&command, NULL, &(Error){0}));
    }
    wait_for_file(scratch_path(folder, "started"));
    kill(victim, SIGKILL);
    waitpid(victim, NULL, 0);
    assert_family_ends(watch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_reach_the_program_as_they_are),
        cmocka_unit_test(a_program_gets_its_folder_the_plain_locale_and_our_changes),
        cmocka_unit_test(output_larger_than_a_pipe_is_captured_whole),
        cmocka_unit_test(a_failure_quotes_the_log),
        cmocka_unit_test(a_missing_program_is_named),
        cmocka_unit_test(a_time_limit_ends_the_tool_and_its_children),
        cmocka_unit_test(no_tool_and_no_child_of_it_survives_kill_9),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
