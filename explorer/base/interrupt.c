#include "base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

#include "base/memory.h"

static atomic_int caught_signal;

static void note_signal(int number)
{
    caught_signal = number;
}

void interrupt_catch(void)
{
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        struct sigaction action;
        sigaction(SIGNALS[i], NULL, &action);
        if (SIGNALS[i] == SIGHUP && action.sa_handler == SIG_IGN)
            continue; /* under nohup */
        action = (struct sigaction){.sa_handler = note_signal,
                                    .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
        sigaction(SIGNALS[i], &action, NULL);
    }
}

bool interrupted(void)
{
    return caught_signal != 0;
}

void interrupt_pass_on(void)
{
    if (!interrupted())
        return;
    fflush(NULL);
    signal(caught_signal, SIG_DFL);
    raise(caught_signal);
}
