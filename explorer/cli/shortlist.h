/* The cores that `pick` has measured, best first. */
#ifndef CLI_SHORTLIST_H
#define CLI_SHORTLIST_H

#include "campaign/campaign.h"
#include "search/pick.h"

typedef struct {
    const Core *core; /* the picker's */
    int task;         /* its latest in the campaign */
    bool has_all_seeds;
    Row row;          /* once that task has ended; until then its device is NULL */
    double shortfall; /* by need_shortfall */
} Candidate;

/* The caller fills in all but the candidates. */
typedef struct {
    Campaign *campaign;
    Picker *picker;
    const Need *need;
    const Device *device;
    int seeds; /* for the finalists */
    Candidate *candidates;
    size_t count;
} Shortlist;

/* Measures what the picker offers with one seed, and then the finalists with all. The first
 * candidate is then the answer, or else the closest, and has had all the seeds. */
bool shortlist_make(Shortlist *shortlist, Error *error);
void shortlist_free(Shortlist *shortlist);

/* Adds a core's SFDR to what the database holds of it. */
bool shortlist_store_sfdr(const Shortlist *shortlist, const Core *core, double sfdr_db,
                          Error *error);

#endif
