/* Unrolled CORDIC in rotation mode. The start vector lies at the centre of the angle's interval and
 * holds the gain; stage i turns it by atan 2^-i towards the angle that is left. */
#include "arch/taylor.h"
#include "base/memory.h"

typedef struct {
    Word vector[2]; /* its sine and cosine */
    Word left;      /* the angle still to turn */
    mpz_t unit;     /* fine: radians in one unit of `left` */
    int unit_exponent;
    Knobs angles, rows[2];
} Cordic;

static void stage_angle(const Circle *circle, int stage, mpz_t angle)
{
    mpfr_t value;
    mpfr_init2(value, 4 - circle->fine_lsb);
    mpfr_set_ui_2exp(value, 1, -stage, MPFR_RNDN);
    mpfr_atan(value, value, MPFR_RNDN);
    fine_from_mpfr(circle, angle, value);
    mpfr_clear(value);
}

/* The latest stage from which the angles, each over half the one before, still add up to `reach`.
 */
static int first_stage(double reach, int last)
{
    int stage = 0;
    for (; stage < last; stage++) {
        /* atan t > t - t^3/3 */
        double t = power_of_two(-stage - 1);
        if (2 * (t - t * t * t / 3) < reach)
            break;
    }
    return stage;
}

/* Multiplies the start vector by 1 / sqrt(1 + 4^-i) for each stage. */
static void take_stage_gains(Builder *builder, int first, int last)
{
    const Circle *circle = builder->reduced.circle;
    mpz_t square;
    mpz_t part;
    mpz_inits(square, part, NULL);
    fine_set(circle, square, 1);
    for (int stage = first; stage <= last; stage++) {
        shift_down(part, square, 2 * stage);
        mpz_add(square, square, part);
    }
    shift_down(square, square, circle->fine_lsb);
    mpz_sqrt(square, square);
    fine_divide(circle, builder->scale, builder->scale, square);
    mpz_clears(square, part, NULL);
}

/* A product at the end needs radians. Without one, the offset's own bits serve. */
static void begin_angle(Builder *builder, Cordic *cordic, const Offset *offset)
{
    Graph *graph = builder->graph;
    const Circle *circle = builder->reduced.circle;
    Knobs chunks = builder_knobs(builder);
    if (builder->shape->tail || offset->lowered || !offset->bits) {
        fine_set(circle, cordic->unit, 1);
        Sum sum;
        sum_begin(&sum, &builder->lowering, "left");
        add_radians(builder, &sum, offset, cordic->unit, chunks);
        cordic->left = sum_end(&sum, interval_around(offset->reach));
        return;
    }
    int centred = op_add(graph, "centred", whole(offset->node),
                         shifted(op_small_constant(graph, -1), 1 - offset->bits), NO_OPERAND);
    cordic->left = word_exact(op_join(graph, "left", centred, op_small_constant(graph, 1), 1),
                              -offset->bits - 1);
    mpz_setbit(cordic->unit, (mp_bitcnt_t)(offset->bits + offset->place) + 1);
    circle_radians(circle, cordic->unit, cordic->unit);
    cordic->unit_exponent = (int)mpz_sizeinbase(cordic->unit, 2) + circle->fine_lsb;
}

static int sign_bit(Graph *graph, const char *name, int node)
{
    const Node *word = &graph->nodes[node];
    return op_bits(graph, name, shifted(node, word->width - word->is_signed), 1);
}

/* Takes the stage's angle off what is left, or adds it, so that it needs a bit less. */
static void turn_angle(Builder *builder, Cordic *cordic, int stage, int index, int negative)
{
    Graph *graph = builder->graph;
    const Circle *circle = builder->reduced.circle;
    Column column = column_new(table_size(graph, negative), circle->fine_lsb);
    stage_angle(circle, stage, column.values[0]);
    fine_divide(circle, column.values[0], column.values[0], cordic->unit);
    mpz_set(column.values[column.count - 1], column.values[0]);
    mpz_neg(column.values[0], column.values[column.count - 1]);
    int lsb = knob_lsb(cordic->angles, index) - cordic->unit_exponent;
    Word turn =
        word_table(graph, named("turn%d", stage).text, negative, &column, lsb, ROUND_NEAREST);
    column_free(&column);
    Word left = cordic->left;
    mpz_t size;
    mpz_t low;
    mpz_t high;
    mpz_inits(size, low, high, NULL);
    mpz_abs(size, graph->nodes[turn.node].low);
    int zeros = mpz_sgn(size) ? (int)mpz_scan1(size, 0) : 0;
    turn.node = op_slice(graph, named("turn%d_kept", stage).text, shifted(turn.node, zeros));
    turn.lsb += zeros;
    Word fine = left.lsb <= turn.lsb ? left : turn;
    Word coarse = left.lsb <= turn.lsb ? turn : left;
    cordic->left = (Word){op_add(graph, named("left%d", stage).text, whole(fine.node),
                                 word_at(coarse, fine.lsb), NO_OPERAND),
                          fine.lsb, .error = interval_add(left.error, turn.error)};
    if (!node_is_constant(graph, negative)) {
        /* low..-1 rises by the size, and 0..high falls by it. */
        shift_down(size, size, fine.lsb - lsb);
        operand_range(graph, word_at(left, fine.lsb), low, high);
        mpz_add(low, low, size);
        mpz_sub(high, high, size);
        if (mpz_cmpabs(low, size) < 0 || mpz_sgn(low) > 0)
            mpz_neg(low, size);
        mpz_sub_ui(size, size, 1);
        node_narrow(graph, cordic->left.node, low, mpz_cmp(high, size) > 0 ? high : size);
    }
    mpz_clears(size, low, high, NULL);
}

/* Fills `sum` with sine + d cosine 2^-stage, and cosine - d sine 2^-stage. */
static void turn_vector(Cordic *cordic, Sum sum[2], int stage, int index, int negative)
{
    for (int k = SINE; k <= COSINE; k++) {
        Word other = cordic->vector[1 - k];
        int sign = k == SINE ? 1 : -1;
        sum_add(&sum[k], cordic->vector[k], false);
        sum_add_row(&sum[k], named(k == SINE ? "sine_step%d" : "cosine_step%d", stage).text, other,
                    (Digit){whole(negative), 1, {sign, -sign}, -stage},
                    knob_lsb(cordic->rows[k], index));
        sum_neglect(&sum[k], interval_around(interval_reach(other.error) * power_of_two(-stage)));
    }
}

/* In radians, no less than the exact angle that is left. */
static double reach_left(const Builder *builder, const Cordic *cordic)
{
    Interval left = interval_subtract(word_range(builder->graph, cordic->left), cordic->left.error);
    return interval_reach(
        interval_multiply(left, fine_interval(builder->reduced.circle, cordic->unit)));
}

/* The last stages as one product: sine + cosine x, and cosine - sine x. The vector has been shrunk
 * by `shrink`, which centres the cos x that is left out. */
static void add_tail(Builder *builder, Cordic *cordic, Roots *roots, double shrink)
{
    double reach = reach_left(builder, cordic);
    double missing = MAX(reach * reach / 2 - shrink, shrink) + reach * (reach * reach / 6 + shrink);
    Word left = cordic->left;
    int lsb = MAX(left.lsb, knob_lsb(builder_knobs(builder), 0));
    left.error = interval_add(left.error, truncation_error(left.lsb, lsb));
    left.node = op_slice(builder->graph, "left_kept", word_at(left, lsb));
    left.lsb = lsb;
    if (builder_uses_rows(builder, DSP_ROOT_SINE))
        left = word_recode(builder->graph, left);
    for (int k = SINE; k <= COSINE; k++) {
        Product product = builder_product(builder, DSP_ROOT_SINE, builder_knobs(builder));
        product.name = k == SINE ? "sine_turn" : "cosine_turn";
        product.multiplicand = cordic->vector[1 - k];
        product.multiplier = left;
        product.negative = k == COSINE;
        sum_add(&roots->sum[k], cordic->vector[k], false);
        sum_add_product(&roots->sum[k], product);
        sum_neglect(&roots->sum[k], interval_around(missing));
    }
}

static void run_stage(Builder *builder, Cordic *cordic, int stage, int index, Sum *last_sums)
{
    int negative = sign_bit(builder->graph, named("back%d", stage).text, cordic->left.node);
    turn_angle(builder, cordic, stage, index, negative);
    if (last_sums) {
        turn_vector(cordic, last_sums, stage, index, negative);
        return;
    }
    Sum sum[2];
    sum_begin(&sum[SINE], &builder->lowering, named("sine%d", stage).text);
    sum_begin(&sum[COSINE], &builder->lowering, named("cosine%d", stage).text);
    turn_vector(cordic, sum, stage, index, negative);
    for (int k = SINE; k <= COSINE; k++)
        cordic->vector[k] =
            sum_end(&sum[k], branch_sine_range(builder, &(Branch){.has_top = true}));
}

void cordic_build(Builder *builder, Roots *roots)
{
    const Circle *circle = builder->reduced.circle;
    bool tail = builder->shape->tail;
    int bits = (int)mpz_sizeinbase(circle->period, 2) - 1 - builder->shape->reduce;
    int from = bits - builder->shape->head;
    if (from < 1) {
        builder_refuse(builder, "its head leaves CORDIC no bits");
        return;
    }
    Offset offset = offset_of(builder, "offset", 0, from);
    Cordic cordic = {.angles = builder_knobs(builder)};
    cordic.rows[SINE] = builder_knobs(builder);
    cordic.rows[COSINE] = builder_knobs(builder);
    mpz_init(cordic.unit);
    begin_angle(builder, &cordic, &offset);
    /* Stage i leaves up to 2^-i. A product turns that, and leaves a quarter of its square. */
    int allowed = knob_lsb(builder_knobs(builder), 0) - 1;
    int last = MAX(tail ? (-allowed - 1) / 2 : -allowed, 1);
    int first = first_stage(offset.reach, MAX(-builder->lowering.grain, 1));
    last = MAX(last, first);
    double shrink = tail ? power_of_two(-2 * last - 2) : 0;
    take_stage_gains(builder, first, last);
    mpz_t gain;
    mpz_init(gain);
    fine_one_less(circle, gain, tail ? power_of_two(-last) : 0, 4);
    fine_multiply(circle, builder->scale, builder->scale, gain);
    mpz_clear(gain);
    Branch start = leaf_top(builder, "start", from, true);
    cordic.vector[SINE] = start.sine;
    cordic.vector[COSINE] = start.second;
    for (int stage = first; stage <= last; stage++) {
        /* A long run shares its knobs evenly, since a group has only so many. */
        int index = (stage - first) / (1 + builder->spec->out_width / KNOB_GROUP_SIZE);
        run_stage(builder, &cordic, stage, index, !tail && stage == last ? roots->sum : NULL);
    }
    if (tail)
        add_tail(builder, &cordic, roots, shrink);
    for (int k = SINE; k <= COSINE && !tail; k++)
        sum_neglect(&roots->sum[k], interval_around(reach_left(builder, &cordic)));
    mpz_clear(cordic.unit);
}
