/* A user's mistake or a failure of the world is an Error with a message. A bug is an assertion. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

/* The values are the program's exit statuses. */
typedef enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_UNMET = 3 } ExitStatus;

typedef struct {
    ExitStatus status;  /* EXIT_DONE until something fails */
    char message[2048]; /* the cause and the way out, without the program's name */
} Error;

/* Records a failure unless one is recorded already. Always returns false. */
bool fail(Error *error, ExitStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
