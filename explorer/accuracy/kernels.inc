/* The loops of kernels.h, in the compiler's vector types so that they vectorise at any level of
 * optimisation. The includer defines LANE_BITS, NAME(name) and perhaps USE_AVX2. */

#if LANE_BITS == 32
#define Lane uint32_t
#else
#define Lane uint64_t
#endif

#ifdef USE_AVX2
#define VECTOR_BYTES 32
#define KERNEL static inline __attribute__((target("avx2")))
#else
#define VECTOR_BYTES 16
#define KERNEL static inline
#endif

#define HELPER KERNEL __attribute__((always_inline))
#define LANES (VECTOR_BYTES * 8 / LANE_BITS)
#define VECTORS (BATCH / LANES)
#define Vector NAME(Vector)
#define Reader NAME(Reader)

typedef Lane Vector __attribute__((vector_size(VECTOR_BYTES), may_alias));

/* A Source, copied to where no store to a buffer can change it, so that it stays in registers. */
typedef struct {
    const Vector *vectors;
    Vector right, left;
    Lane offset;
} Reader;

HELPER Reader NAME(reader)(const Source *source)
{
    Vector zero = {0};
    return (Reader){source->lanes, zero + source->right, zero + source->left, (Lane)source->offset};
}

/* AVX2 shifts by a count for each lane twice as fast as by one count for all. */
HELPER Vector NAME(shift_right)(Vector value, Vector count)
{
#if defined(USE_AVX2) && LANE_BITS == 32
    return (Vector)_mm256_srlv_epi32((__m256i)value, (__m256i)count);
#elif defined(USE_AVX2)
    return (Vector)_mm256_srlv_epi64((__m256i)value, (__m256i)count);
#else
    return value >> count[0];
#endif
}

HELPER Vector NAME(shift_left)(Vector value, Vector count)
{
#if defined(USE_AVX2) && LANE_BITS == 32
    return (Vector)_mm256_sllv_epi32((__m256i)value, (__m256i)count);
#elif defined(USE_AVX2)
    return (Vector)_mm256_sllv_epi64((__m256i)value, (__m256i)count);
#else
    return value << count[0];
#endif
}

/* choices[index mod 4] in each lane, where each choice is 0 or -1. */
HELPER Vector NAME(choose)(const int32_t choices[4], Vector index)
{
#ifdef USE_AVX2
    __m256i table = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)choices));
    __m256i control = (__m256i)index;
#if LANE_BITS == 64
    control = _mm256_shuffle_epi32(control, _MM_SHUFFLE(2, 2, 0, 0));
#endif
    return (Vector)_mm256_permutevar_ps((__m256)table, control);
#else
    Vector odd = -(index & 1);
    Vector upper = -(index >> 1 & 1);
    Vector first_pair = (Lane)choices[0] ^ (odd & (Lane)(choices[0] ^ choices[1]));
    Vector second_pair = (Lane)choices[2] ^ (odd & (Lane)(choices[2] ^ choices[3]));
    return first_pair ^ (upper & (first_pair ^ second_pair));
#endif
}

/* The operand without its offset, which a sum adds once for all its operands. */
HELPER Vector NAME(aligned)(Reader reader, int k)
{
    return NAME(shift_left)(NAME(shift_right)(reader.vectors[k], reader.right), reader.left);
}

HELPER Vector NAME(value)(Reader reader, int k)
{
    return NAME(aligned)(reader, k) + reader.offset;
}

/* Defines a kernel from the lanes that it gives for vector k, before they are wrapped. */
#define ARITHMETIC_KERNEL(name, expression)                                                        \
    KERNEL void NAME(name)(const Step *step)                                                       \
    {                                                                                              \
        const Reader a = NAME(reader)(&step->a);                                                   \
        const Reader b __attribute__((unused)) = NAME(reader)(&step->b);                           \
        const Reader c __attribute__((unused)) = NAME(reader)(&step->c);                           \
        const Vector place __attribute__((unused)) = (Vector){0} + step->carry_place;              \
        const Lane bias = (Lane)step->bias;                                                        \
        const Lane mask = (Lane)step->mask;                                                        \
        Vector *result = step->result;                                                             \
        _Pragma("GCC unroll 4") for (int k = 0; k < VECTORS; k++) result[k] = (expression) & mask; \
    }

#define SUM (NAME(aligned)(a, k) + NAME(aligned)(b, k) + (a.offset + b.offset + bias))
ARITHMETIC_KERNEL(copy, NAME(aligned)(a, k) + (a.offset + bias))
ARITHMETIC_KERNEL(add, SUM)
ARITHMETIC_KERNEL(add_with_carry, SUM + NAME(shift_left)(NAME(value)(c, k) & 1, place))
ARITHMETIC_KERNEL(subtract,
                  NAME(aligned)(a, k) - NAME(aligned)(b, k) + (a.offset - b.offset + bias))
ARITHMETIC_KERNEL(multiply, NAME(value)(a, k) * NAME(value)(b, k) + bias)
ARITHMETIC_KERNEL(is_zero, bias - (Vector)(NAME(value)(a, k) == 0))
#undef SUM
#undef ARITHMETIC_KERNEL

KERNEL void NAME(select)(const Step *step)
{
    const Step local = *step;
    const Reader a = NAME(reader)(&local.a);
    const Reader b = NAME(reader)(&local.b);
    const Reader c = NAME(reader)(&local.c);
    Vector *result = local.result;
#pragma GCC unroll 2
    for (int k = 0; k < VECTORS; k++) {
        Vector index = NAME(shift_right)(a.vectors[k], a.right);
        Vector chosen = (NAME(value)(b, k) & NAME(choose)(local.keep_b, index)) ^
                        (NAME(value)(c, k) & NAME(choose)(local.keep_c, index)) ^
                        NAME(choose)(local.invert, index);
        result[k] = (chosen + (Lane)local.bias) & (Lane)local.mask;
    }
}

/* Replaces each address in the result by its entry. */
KERNEL void NAME(look_up)(const Step *step)
{
    const Lane *entries = step->entries;
    const Lane last = (Lane)step->last_entry;
    Lane *lanes = step->result;
#if defined(USE_AVX2) && LANE_BITS == 32
    __m256i *vectors = step->result;
    if (step->address_mask < SMALL_TABLE) {
        const __m256i lower = _mm256_loadu_si256((const __m256i *)entries);
        const __m256i upper = _mm256_loadu_si256((const __m256i *)(entries + LANES));
        for (int k = 0; k < VECTORS; k++) {
            __m256 from_lower = (__m256)_mm256_permutevar8x32_epi32(lower, vectors[k]);
            __m256 from_upper = (__m256)_mm256_permutevar8x32_epi32(upper, vectors[k]);
            __m256 top_bit = (__m256)_mm256_slli_epi32(vectors[k], LANE_BITS - 4);
            vectors[k] = (__m256i)_mm256_blendv_ps(from_lower, from_upper, top_bit);
        }
        return;
    }
#endif
#pragma GCC unroll 4
    for (int k = 0; k < BATCH; k++)
        lanes[k] = entries[MIN(lanes[k], last)];
}

KERNEL void NAME(table)(const Step *step)
{
    const Reader a = NAME(reader)(&step->a);
    const Lane address_mask = (Lane)step->address_mask;
    Vector *result = step->result;
    const Vector first = NAME(value)(a, 0) & address_mask;
    Vector differences = {0};
    for (int k = 0; k < VECTORS; k++) {
        result[k] = NAME(value)(a, k) & address_mask;
        differences |= result[k] ^ first[0];
    }
    /* Consecutive phases nearly always share the address of a table on their high bits. */
    if (memcmp(&differences, &(Vector){0}, sizeof differences) != 0) {
        NAME(look_up)(step);
        return;
    }
    const Lane entry = ((const Lane *)step->entries)[MIN(first[0], step->last_entry)];
    for (int k = 0; k < VECTORS; k++)
        result[k] = (Vector){0} + entry;
}

KERNEL void NAME(run)(const Step *steps, int count)
{
    static void (*const KINDS[])(const Step *) = {
        [STEP_COPY] = NAME(copy),
        [STEP_ADD] = NAME(add),
        [STEP_ADD_WITH_CARRY] = NAME(add_with_carry),
        [STEP_SUBTRACT] = NAME(subtract),
        [STEP_MULTIPLY] = NAME(multiply),
        [STEP_IS_ZERO] = NAME(is_zero),
        [STEP_SELECT] = NAME(select),
        [STEP_TABLE] = NAME(table),
    };
    for (int i = 0; i < count; i++)
        KINDS[steps[i].kind](&steps[i]);
}

KERNEL void NAME(count_from)(void *lanes, uint64_t first, uint64_t mask)
{
    Vector *vectors = lanes;
    Vector phases = {0};
    for (int lane = 0; lane < LANES; lane++)
        phases[lane] = (Lane)first + (Lane)lane;
    for (int k = 0; k < VECTORS; k++, phases += LANES)
        vectors[k] = phases & (Lane)mask;
}

KERNEL void NAME(load)(void *restrict lanes, const uint64_t *restrict phases, uint64_t mask)
{
    for (int k = 0; k < BATCH; k++)
        ((Lane *)lanes)[k] = (Lane)(phases[k] & mask);
}

/* Written into the fraction of the double 2^52, a lane reads as 2^52 + lane. Unlike a conversion
 * of unsigned or 64-bit integers, that vectorises. */
KERNEL void NAME(read)(const void *restrict lanes, uint64_t bias, double *restrict values)
{
    const uint64_t two_to_the_52 = UINT64_C(0x4330000000000000);
    const double origin = 0x1p52 + (double)bias;
    for (int k = 0; k < BATCH; k++) {
        union {
            uint64_t bits;
            double number;
        } shifted = {two_to_the_52 | ((const Lane *)lanes)[k]};
        values[k] = shifted.number - origin;
    }
}

const Kernels NAME(KERNELS) = {LANE_BITS, NAME(run), NAME(count_from), NAME(load), NAME(read)};

#undef Reader
#undef Vector
#undef VECTORS
#undef LANES
#undef HELPER
#undef KERNEL
#undef VECTOR_BYTES
#undef Lane
#undef NAME
#undef LANE_BITS
