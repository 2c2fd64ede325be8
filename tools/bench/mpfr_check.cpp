// Prints the largest error of a Verilated core the usual way, with one mpfr_sin_cos for each input.
//
// WIDTH and OUT_WIDTH are the ports' sizes, and the outputs have at most 63 bits. Every phase of a
// turn is tried, unless ANGLE_BITS is defined: then the step is 2^-ANGLE_BITS radians, and SAMPLES
// random phases of more than 64 bits are tried.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <random>

#include <mpfr.h>

#include "Vcore.h"

double sc_time_stamp()
{
    return 0;
}

#ifdef ANGLE_BITS
static const uint64_t INPUTS = SAMPLES;
static const mpfr_prec_t PRECISION = WIDTH + OUT_WIDTH;

static void apply_input(Vcore &core, uint64_t, mpfr_t angle, mpfr_t)
{
    static std::mt19937 random;
    mpfr_set_zero(angle, 1);
    for (int word = (WIDTH - 1) / 32; word >= 0; word--) {
        core.phase[word] = random() >> std::max(0, 32 * (word + 1) - WIDTH);
        mpfr_mul_2ui(angle, angle, 32, MPFR_RNDN);
        mpfr_add_ui(angle, angle, core.phase[word], MPFR_RNDN);
    }
    mpfr_div_2ui(angle, angle, ANGLE_BITS, MPFR_RNDN);
}
#else
static const uint64_t INPUTS = UINT64_C(1) << WIDTH;
static const mpfr_prec_t PRECISION = 63; // one limb, MPFR's quickest

static void apply_input(Vcore &core, uint64_t phase, mpfr_t angle, mpfr_t step)
{
    core.phase = phase;
    mpfr_mul_ui(angle, step, phase, MPFR_RNDN);
}
#endif

static double error_of(uint64_t output, mpfr_t exact)
{
    int64_t value = (int64_t)(output << (64 - OUT_WIDTH)) >> (64 - OUT_WIDTH);
    mpfr_mul_ui(exact, exact, (UINT64_C(1) << (OUT_WIDTH - 1)) - 1, MPFR_RNDN);
    mpfr_sub_si(exact, exact, value, MPFR_RNDN);
    return std::fabs(mpfr_get_d(exact, MPFR_RNDN));
}

int main()
{
    Vcore core;
    mpfr_t step, angle, sine, cosine;
    mpfr_inits2(PRECISION, step, angle, sine, cosine, (mpfr_ptr)0);
    mpfr_const_pi(step, MPFR_RNDN);
    mpfr_div_2ui(step, step, WIDTH - 1, MPFR_RNDN);
    double worst = 0;
    for (uint64_t input = 0; input < INPUTS; input++) {
        apply_input(core, input, angle, step);
        core.eval();
        mpfr_sin_cos(sine, cosine, angle, MPFR_RNDN);
        worst = std::max({worst, error_of(core.sine, sine), error_of(core.cosine, cosine)});
    }
    std::printf("%.17g\n", worst);
}
