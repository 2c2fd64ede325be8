/* SinAndCos and SinAndCom: a tree of leaves whose nodes add angles. */
#include "arch/leaf.h"
#include "arch/taylor.h"
#include "base/memory.h"

/* The two sums of a node, and where it stands. */
typedef struct {
    Builder *builder;
    Sum *sum; /* the sine's, then the second word's */
    bool root;
} Junction;

/* The least use of DSPs that takes a product with the low branch's sine, or with its other word. */
static DspUse use_of(bool root, bool with_sine)
{
    if (!root)
        return DSP_ALL;
    return with_sine ? DSP_ROOT_SINE : DSP_ROOT;
}

static void add_product(const Junction *at, int output, bool negative, Word high, Word low,
                        bool with_sine)
{
    Name name = named("%s_%s", at->sum[output].name.text, with_sine ? "turn" : "shrink");
    Product product =
        builder_product(at->builder, use_of(at->root, with_sine), builder_knobs(at->builder));
    product.name = name.text;
    product.multiplicand = high;
    product.multiplier = low;
    product.negative = negative;
    sum_add_product(&at->sum[output], product);
}

/* sin(a+b) = sin a cos b + cos a sin b, and cos(a+b) = cos a cos b - sin a sin b.
 * cos b is the multiplicand, at its full width: its digits would be the complement. */
static void multiply_complex(const Junction *at, Branch a, Branch b, bool mirrored)
{
    add_product(at, SINE, false, b.second, a.sine, false);
    add_product(at, SINE, mirrored, a.second, b.sine, true);
    add_product(at, COSINE, false, b.second, a.second, false);
    add_product(at, COSINE, !mirrored, a.sine, b.sine, true);
}

/* The same with cos b = 1 - com b. */
static void turn_by_complement(const Junction *at, Branch a, Branch b, bool mirrored)
{
    sum_add(&at->sum[SINE], a.sine, false);
    add_product(at, SINE, true, a.sine, b.second, false);
    add_product(at, SINE, mirrored, a.second, b.sine, true);
    sum_add(&at->sum[COSINE], a.second, false);
    add_product(at, COSINE, true, a.second, b.second, false);
    add_product(at, COSINE, !mirrored, a.sine, b.sine, true);
}

/* The trigonometric adder: sin(a+b) = sin a + sin b - sin a com b - com a sin b, and
 * com(a+b) = com a + com b - com a com b + sin a sin b. The root gives minus the complement. */
static void add_trigonometric(const Junction *at, Branch a, Branch b)
{
    sum_add(&at->sum[SINE], a.sine, false);
    sum_add(&at->sum[SINE], b.sine, false);
    add_product(at, SINE, true, a.sine, b.second, false);
    add_product(at, SINE, true, a.second, b.sine, true);
    sum_add(&at->sum[COSINE], a.second, at->root);
    sum_add(&at->sum[COSINE], b.second, at->root);
    add_product(at, COSINE, !at->root, a.second, b.second, false);
    add_product(at, COSINE, at->root, a.sine, b.sine, true);
}

/* With exact products of words within 0..1, a trigonometric adder gives sin a (1 - com b) +
 * sin b (1 - com a), and 1 - (1 - com a)(1 - com b) + sin a sin b. Neither is negative, which
 * ranges alone cannot see. */
static bool stays_positive(const Builder *builder, Branch a, Branch b)
{
    const Word words[] = {a.sine, a.second, b.sine, b.second};
    bool positive = !a.has_cosine && builder->paper && builder->shape->low_leaf == LOW_LEAF_TABLE;
    for (size_t k = 0; k < COUNT_OF(words) && positive; k++) {
        Interval range = word_range(builder->graph, words[k]);
        positive = range.low >= 0 && range.high <= 1;
    }
    return positive;
}

static int bits_below(const Split *split, int leaf)
{
    int bits = 0;
    for (int k = 0; k < leaf; k++)
        bits += split->bits[k];
    return bits;
}

static Branch build_leaf(Builder *builder, int leaf, Wanted wanted)
{
    const Shape *shape = builder->shape;
    bool has_cosine = shape->arch == ARCH_SINANDCOS;
    int from = bits_below(&shape->split, leaf);
    Name name = named("m%d", leaf);
    if (leaf == shape->split.leaves - 1)
        return leaf_top(builder, name.text, from, has_cosine || !builder->paper);
    Offset offset =
        offset_of(builder, named("%s_bits", name.text).text, from, from + shape->split.bits[leaf]);
    if (leaf == 0 && shape->low_leaf == LOW_LEAF_TAYLOR)
        return leaf_taylor(builder, offset, wanted);
    return leaf_table(builder, name.text, offset, has_cosine, builder_knobs(builder));
}

static Branch build_branch(Builder *builder, int first, int count, Wanted wanted);

/* Fills the junction's sums from leaves first..first+count-1, and describes the result. The low
 * branch comes first, since the top leaf needs every gain. */
// NOLINTNEXTLINE(misc-no-recursion): a tree, at most 7 deep
static Branch join_branches(const Junction *at, int first, int count)
{
    Builder *builder = at->builder;
    Graph *graph = builder->graph;
    int low_count = (count + 1) / 2;
    Wanted wanted = {builder_uses_rows(builder, use_of(at->root, true)),
                     builder_uses_rows(builder, use_of(at->root, false))};
    Branch low = build_branch(builder, first, low_count, wanted);
    Branch high = build_branch(builder, first + low_count, count - low_count, (Wanted){0});
    if (wanted.sine && !node_is_zero(graph, low.sine.node))
        low.sine = word_recode(graph, low.sine);
    if (wanted.second && !low.has_cosine && !node_is_zero(graph, low.second.node))
        low.second = word_recode(graph, low.second);
    bool mirrored = high.has_top && builder->reduced.mirrored;
    if (low.has_cosine)
        multiply_complex(at, high, low, mirrored);
    else if (high.has_cosine)
        turn_by_complement(at, high, low, mirrored);
    else
        add_trigonometric(at, high, low);
    Interval excess = interval_add(interval_add(low.excess, high.excess),
                                   interval_multiply(low.excess, high.excess));
    return (Branch){.has_cosine = high.has_cosine,
                    .has_top = high.has_top,
                    .reach = interval_around(low.reach + high.reach).high,
                    .excess = excess,
                    .positive = stays_positive(builder, high, low)};
}

static Word end_word(Builder *builder, Sum *sum, Interval exact, int lsb, bool as_digits,
                     bool positive)
{
    if (as_digits)
        return sum_end_digits(sum, exact, lsb);
    if (!builder->paper)
        return sum_end(sum, exact);
    Word word = sum_end_nearest(sum, exact, lsb);
    if (positive)
        node_narrow_to_unsigned(builder->graph, word.node, builder->graph->nodes[word.node].high);
    return word;
}

// NOLINTNEXTLINE(misc-no-recursion): a tree, at most 7 deep
static Branch build_branch(Builder *builder, int first, int count, Wanted wanted)
{
    if (count == 1)
        return build_leaf(builder, first, wanted);
    Sum sum[2];
    Name name = named("m%d_to_m%d", first, first + count - 1);
    bool holds_top = first + count == builder->shape->split.leaves;
    bool has_cosine = builder->shape->arch == ARCH_SINANDCOS || (holds_top && !builder->paper);
    sum_begin(&sum[SINE], &builder->lowering, named("%s_sine", name.text).text);
    sum_begin(&sum[COSINE], &builder->lowering,
              named(has_cosine ? "%s_cosine" : "%s_com", name.text).text);
    Branch branch = join_branches(&(Junction){builder, sum, false}, first, count);
    Knobs knobs = builder_knobs(builder);
    branch.sine = end_word(builder, &sum[SINE], branch_sine_range(builder, &branch),
                           knob_lsb(knobs, SINE), wanted.sine, branch.positive);
    branch.second =
        end_word(builder, &sum[COSINE], branch_second_range(builder, &branch),
                 knob_lsb(knobs, COSINE), wanted.second && !branch.has_cosine, branch.positive);
    return branch;
}

void tree_build(Builder *builder, Roots *roots)
{
    int leaves = builder->shape->split.leaves;
    if (leaves == 1) {
        leaf_direct(builder, roots);
        return;
    }
    Branch all = join_branches(&(Junction){builder, roots->sum, true}, 0, leaves);
    roots->less_one = !all.has_cosine;
}
