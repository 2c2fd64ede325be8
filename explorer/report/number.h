/* Numbers as text. These avoid printf where they can, since a listing may hold millions. */
#ifndef REPORT_NUMBER_H
#define REPORT_NUMBER_H

#include "base/text.h"

enum { DELAY_DECIMALS = 2 }; /* as people see a delay */

void add_integer(Text *text, long value);

/* Rounded to so many decimals, at most 9. */
void add_fixed(Text *text, double value, int decimals);

/* The same without trailing zeros. */
void add_trimmed(Text *text, double value, int decimals);

/* With enough digits to read back as the same double. */
void add_exact(Text *text, double value);

/* Three decimals, or as many more as keep it on its side of the limit. */
void add_error(Text *text, double error, double limit);

/* The same, but rounded up, so that it is still a bound. */
void add_bound(Text *text, double bound, double limit);

#endif
