#include "support/program.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/process.h"
#include "support/scratch.h"
#include "support/test.h"

enum { ARGUMENT_LIMIT = 128, HUNG_SECONDS = 600, FILE_WAIT_SECONDS = 60 };

const char *explore_path(void)
{
    const char *path = getenv("EXPLORE");
    return scratch_keep(path_absolute(path ? path : "explore"));
}

Outcome run_program(const char *folder, const char *const *environment,
                    const char *const *arguments)
{
    Command command = {.arguments = arguments,
                       .folder = folder,
                       .environment = environment,
                       .time_limit = HUNG_SECONDS};
    ProcessResult result;
    Error error = {0};
    if (!process_run(&command, &result, &error))
        fail_msg("%s", error.message);
    return (Outcome){result.status, scratch_keep(result.output), scratch_keep(result.errors)};
}

static void prepend_explore(const char **line, const char *const *arguments)
{
    line[0] = explore_path();
    for (size_t i = 0; arguments[i]; i++) {
        assert_true(i + 2 < ARGUMENT_LIMIT);
        line[i + 1] = arguments[i];
    }
}

Outcome run_explore(const char *folder, const char *const *environment,
                    const char *const *arguments)
{
    const char *line[ARGUMENT_LIMIT] = {0};
    prepend_explore(line, arguments);
    return run_program(folder, environment, line);
}

pid_t start_explore(const char *folder, const char *const *environment,
                    const char *const *arguments)
{
    const char *line[ARGUMENT_LIMIT] = {0};
    prepend_explore(line, arguments);
    int log = open(scratch_path(folder, "explore.log"), O_WRONLY | O_CREAT | O_APPEND, 0666);
    assert_true(log >= 0);
    pid_t pid = fork();
    assert_true(pid >= 0);
    if (pid == 0) {
        for (; environment && *environment; environment++)
            putenv(duplicate(*environment));
        if (chdir(folder) == 0 && dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0)
            execv(line[0], (char *const *)line);
        _exit(127);
    }
    close(log);
    return pid;
}

int finish_explore(pid_t pid)
{
    int status = 0;
    assert_int_equal(waitpid(pid, &status, 0), pid);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void wait_for_file(const char *path)
{
    double deadline = clock_seconds() + FILE_WAIT_SECONDS;
    while (!file_exists(path)) {
        if (clock_seconds() > deadline)
            fail_msg("%s never appeared", path);
        sleep_seconds(0.02);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" is missing from:\n%s\n", part, text ? text : "(null)");
    _fail(file, line);
}

void check_status(Outcome outcome, int expected, const char *file, int line)
{
    if (outcome.status == expected)
        return;
    print_error("status %d instead of %d:\n", outcome.status, expected);
    print_error("%s\n", outcome.errors);
    print_error("%s\n", outcome.output);
    _fail(file, line);
}
