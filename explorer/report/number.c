#include "report/number.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

enum { DECIMAL_LIMIT = 9 };

static const double POWERS[DECIMAL_LIMIT + 1] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

/* Below this a double counts in ones with room to spare. */
static const double WHOLE_LIMIT = 1e15;

/* scaled / 10^decimals */
static void add_scaled(Text *text, long long scaled, int decimals)
{
    char digits[32], *end = digits + sizeof digits, *start = end;
    long long rest = llabs(scaled);
    for (int place = 0; rest || place <= decimals; place++, rest /= 10) {
        if (place == decimals && decimals)
            *--start = '.';
        *--start = (char)('0' + rest % 10);
    }
    if (scaled < 0)
        *--start = '-';
    text_add_bytes(text, start, (size_t)(end - start));
}

void add_integer(Text *text, long value)
{
    add_scaled(text, value, 0);
}

static void add_rounded(Text *text, double value, int decimals, bool trim)
{
    assert(decimals >= 0 && decimals <= DECIMAL_LIMIT);
    if (!(fabs(value) * POWERS[decimals] < WHOLE_LIMIT)) {
        text_add(text, "%.6g", value);
        return;
    }
    long long scaled = llround(value * POWERS[decimals]);
    for (; trim && decimals && scaled % 10 == 0; decimals--)
        scaled /= 10;
    add_scaled(text, scaled, decimals);
}

void add_fixed(Text *text, double value, int decimals)
{
    add_rounded(text, value, decimals, false);
}

void add_trimmed(Text *text, double value, int decimals)
{
    add_rounded(text, value, decimals, true);
}

static double rounded(double value, int decimals)
{
    return round(value * POWERS[decimals]) / POWERS[decimals];
}

void add_exact(Text *text, double value)
{
    if (fabs(value) * POWERS[DECIMAL_LIMIT] < WHOLE_LIMIT &&
        rounded(value, DECIMAL_LIMIT) == value) {
        add_trimmed(text, value, DECIMAL_LIMIT);
        return;
    }
    if (value < 0.125 || !(value < 64)) {
        text_add(text, "%.17g", value);
        return;
    }
    /* Nearly every error lies here, where 17 decimals tell any two doubles apart. */
    enum { FRACTION_BITS = 55, DECIMALS = 17 };
    __extension__ unsigned __int128 scaled = (unsigned long long)ldexp(value, FRACTION_BITS);
    scaled = (scaled * 100000000000000000ULL + (1ULL << (FRACTION_BITS - 1))) >> FRACTION_BITS;
    add_scaled(text, (long long)scaled, DECIMALS);
}

static void add_beside_limit(Text *text, double value, double limit, double (*to_whole)(double))
{
    for (int decimals = 3; decimals <= DECIMAL_LIMIT; decimals++) {
        double shown = to_whole(value * POWERS[decimals]) / POWERS[decimals];
        if ((shown < limit) == (value < limit)) {
            add_fixed(text, shown, decimals);
            return;
        }
    }
    add_exact(text, value);
}

void add_error(Text *text, double error, double limit)
{
    add_beside_limit(text, error, limit, round);
}

void add_bound(Text *text, double bound, double limit)
{
    add_beside_limit(text, bound, limit, ceil);
}
