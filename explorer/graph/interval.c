#include "graph/interval.h"

#include <math.h>

#include "base/memory.h"

/* Enough for one rounding of each end, and for the rounding of this very step. */
static Interval outward(double low, double high)
{
    return (Interval){low - fabs(low) * 0x1p-51, high + fabs(high) * 0x1p-51};
}

double power_of_two(int exponent)
{
    return ldexp(1, exponent);
}

Interval interval_point(double value)
{
    return (Interval){value, value};
}

Interval interval_around(double radius)
{
    double padded = radius * (1 + 0x1p-44);
    return (Interval){-padded, padded};
}

Interval interval_of(const mpz_t low, const mpz_t high, int lsb)
{
    return interval_scale(outward(mpz_get_d(low), mpz_get_d(high)), lsb);
}

Interval interval_add(Interval a, Interval b)
{
    return outward(a.low + b.low, a.high + b.high);
}

Interval interval_negate(Interval a)
{
    return (Interval){-a.high, -a.low};
}

Interval interval_subtract(Interval a, Interval b)
{
    return interval_add(a, interval_negate(b));
}

Interval interval_multiply(Interval a, Interval b)
{
    double corners[] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    Interval all = interval_point(corners[0]);
    for (size_t k = 1; k < COUNT_OF(corners); k++)
        all = interval_union(all, interval_point(corners[k]));
    return outward(all.low, all.high);
}

Interval interval_union(Interval a, Interval b)
{
    return (Interval){MIN(a.low, b.low), MAX(a.high, b.high)};
}

Interval interval_scale(Interval a, int exponent)
{
    double factor = power_of_two(exponent);
    return (Interval){a.low * factor, a.high * factor};
}

double interval_reach(Interval a)
{
    return MAX(-a.low, a.high);
}
