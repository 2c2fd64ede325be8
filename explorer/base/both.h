/* Two halves of a job at once. */
#ifndef BASE_BOTH_H
#define BASE_BOTH_H

/* Calls `work` for each, one of them on another thread if one can be had, and waits for both. */
void do_both(void *(*work)(void *), void *first, void *second);

#endif
