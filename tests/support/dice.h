/* Seeded random numbers for property tests, the same on every machine. */
#ifndef SUPPORT_DICE_H
#define SUPPORT_DICE_H

#include <stdint.h>

/* Start from a seed: `Dice dice = {seed}`. */
typedef struct {
    uint64_t state;
} Dice;

/* From `low` to `high`, both included, by Knuth's linear congruence. */
static inline int roll(Dice *dice, int low, int high)
{
    dice->state = dice->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (int)((dice->state >> 33) % (uint64_t)(high - low + 1));
}

#endif
