/* From a ranked option to a finished core. */
#ifndef SEARCH_DESIGN_H
#define SEARCH_DESIGN_H

#include "search/survey.h"

/* In the workshop's units of work. */
enum { EXPLORE_BUDGET = 600000, REFINE_BUDGET = 600000, TUNE_BUDGET = 900000 };

/* NULL if the option cannot meet the error limit after all. */
Core *design_option(Workshop *workshop, const Request *request, const Option *option, double budget,
                    unsigned seed);

/* Says why a survey gave no core, and returns false. */
bool design_failure(const Workshop *workshop, Error *error);

#endif
