/* Runs programs from tests and captures what they print. */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

#include <sys/types.h>

/* The strings live until the test program ends. */
typedef struct {
    int status; /* 128 + the signal if it was killed */
    const char *output, *errors;
} Outcome;

/* A list of strings that ends with NULL. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The absolute path of the program under test: $EXPLORE, or ./explore. */
const char *explore_path(void);

/* `folder` may be NULL for the current one. `environment` may be NULL, or WORDS("NAME=value"). */
Outcome run_program(const char *folder, const char *const *environment,
                    const char *const *arguments);

/* run_explore(folder, NULL, WORDS("generate", "--width", "8")) */
Outcome run_explore(const char *folder, const char *const *environment,
                    const char *const *arguments);

/* Starts `explore` without waiting, so that a test can signal it. Both of its outputs go to
 * folder/explore.log. */
pid_t start_explore(const char *folder, const char *const *environment,
                    const char *const *arguments);

/* Its status, as in Outcome. */
int finish_explore(pid_t pid);

/* Fails the test if the file has not appeared within a minute. */
void wait_for_file(const char *path);

/* These show the text, or what the program printed, when they fail. */
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
#define assert_status(outcome, expected) check_status(outcome, expected, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);
void check_status(Outcome outcome, int expected, const char *file, int line);

#endif
