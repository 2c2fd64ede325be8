#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool fail(Error *error, ExitStatus status, const char *format, ...)
{
    if (error->status != EXIT_DONE)
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
    return false;
}
