/* Compiles kernels.inc for each size of lane and each instruction set. */
#include "accuracy/kernels.h"

#include <string.h>

#include "base/memory.h"

#define LANE_BITS 32
#define NAME(name) name##_PORTABLE_32
#include "accuracy/kernels.inc"

#define LANE_BITS 64
#define NAME(name) name##_PORTABLE_64
#include "accuracy/kernels.inc"

#ifdef KERNELS_HAVE_AVX2
#include <immintrin.h>
#define USE_AVX2

#define LANE_BITS 32
#define NAME(name) name##_AVX2_32
#include "accuracy/kernels.inc"

#define LANE_BITS 64
#define NAME(name) name##_AVX2_64
#include "accuracy/kernels.inc"
#endif
