/* The tables and views, and how an older database gets them. */
#ifndef STORE_SCHEMA_H
#define STORE_SCHEMA_H

#include "store/store.h"

/* Step N turns a database of version N into one of version N + 1, and an empty one is version 0.
 * A step that was released never changes: add another. */
typedef struct {
    const char *const *steps;
    int version; /* the number of steps */
} Schema;

extern const Schema SCHEMA;

/* Takes all the missing steps or none. Refuses a newer database, or another program's. */
bool schema_apply(Store *store, const Schema *schema, Error *error);

#endif
