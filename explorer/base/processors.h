#ifndef BASE_PROCESSORS_H
#define BASE_PROCESSORS_H

/* The processor cores that this program may use, at least 1. */
int processor_count(void);

#endif
