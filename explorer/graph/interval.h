/* Closed intervals of real numbers. Every operation rounds outward, so a result holds the truth. */
#ifndef GRAPH_INTERVAL_H
#define GRAPH_INTERVAL_H

#include <stdio.h>

#include <gmp.h>

typedef struct {
    double low, high;
} Interval;

Interval interval_point(double value);

/* -radius..radius. The radius may carry the rounding of a few dozen floating-point operations. */
Interval interval_around(double radius);

/* low..high in units of 2^lsb. */
Interval interval_of(const mpz_t low, const mpz_t high, int lsb);

Interval interval_add(Interval a, Interval b);
Interval interval_subtract(Interval a, Interval b);
Interval interval_negate(Interval a);
Interval interval_multiply(Interval a, Interval b);
Interval interval_union(Interval a, Interval b);

/* a * 2^exponent. */
Interval interval_scale(Interval a, int exponent);

/* The largest distance from zero. */
double interval_reach(Interval a);

/* 2^exponent. */
double power_of_two(int exponent);

#endif
