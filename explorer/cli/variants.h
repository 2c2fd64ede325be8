/* The variants that the lists of a sweep stand for. */
#ifndef CLI_VARIANTS_H
#define CLI_VARIANTS_H

#include "cli/settings.h"

enum { VARIANT_LIMIT = 50000 };

typedef struct {
    Spec spec;
    Request request;
    const Device *device;
} SweepVariant;

/* Start from `SweepVariants variants = {0}`, and free `items`. */
typedef struct {
    SweepVariant *items; /* one with the rule SPLITS_ALL stands for all its splits */
    size_t count;        /* listing stops soon after VARIANT_LIMIT */
} SweepVariants;

/* A combination that cannot be built is skipped with a note on standard error. It is an error if
 * that leaves nothing, none of the trees, or no use of some --split. */
bool variants_list(const Options *options, const DeviceList *devices, SweepVariants *variants,
                   Error *error);

/* At most how many they stand for, and a rough forecast of the tools' work on those of
 * --splits all, in seconds for one seed. */
double variants_count(const SweepVariants *variants);
double variants_seconds(const SweepVariants *variants);

#endif
