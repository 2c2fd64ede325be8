/* Periodicity: the phase modulo the period. */
#include "arch/builder.h"

#include "base/memory.h"

/* A smaller number with the same residue: each chunk of high bits looks its own residue up. */
static int fold_high_bits(Graph *graph, const mpz_t period, int phase, int kept)
{
    int width = graph->nodes[phase].width;
    int total = op_bits(graph, "phase_low", whole(phase), kept);
    for (int place = kept; place < width; place += CHUNK_BITS) {
        int chunk = op_bits(graph, named("phase_from%d", place).text, shifted(phase, place),
                            MIN(CHUNK_BITS, width - place));
        Column residues = column_new(table_size(graph, chunk), 0);
        for (size_t k = 0; k < residues.count; k++) {
            mpz_set_ui(residues.values[k], k);
            mpz_mul_2exp(residues.values[k], residues.values[k], (mp_bitcnt_t)place);
            mpz_mod(residues.values[k], residues.values[k], period);
        }
        int residue = op_table(graph, named("residue%d", place).text, chunk, residues.values);
        total = op_add(graph, named("residues_to%d", place).text, whole(total), whole(residue),
                       NO_OPERAND);
        column_free(&residues);
    }
    return total;
}

/* `value`, less `amount` if it reaches that. */
static int subtract_if_reached(Graph *graph, int value, const mpz_t amount, int step)
{
    mpz_t low;
    mpz_t high;
    mpz_inits(low, high, NULL);
    int zeros = (int)mpz_scan1(amount, 0);
    shift_down(low, amount, zeros);
    mpz_neg(low, low);
    int less = op_add(graph, named("less_periods%d", step).text, whole(value),
                      shifted(op_constant(graph, low), -zeros), NO_OPERAND);
    int short_of = op_bits(graph, named("within_periods%d", step).text,
                           shifted(less, graph->nodes[less].width - 1), 1);
    int rest =
        op_mux(graph, named("residue_step%d", step).text, short_of, whole(less), whole(value));
    mpz_sub_ui(high, amount, 1);
    node_narrow_to_unsigned(graph, rest, high);
    mpz_clears(low, high, NULL);
    return rest;
}

int reduce_by_period(Graph *graph, const Circle *circle, int phase)
{
    if (!mpz_sgn(circle->period) || mpz_cmp(graph->nodes[phase].high, circle->period) < 0)
        return phase;
    int bits = (int)mpz_sizeinbase(circle->period, 2);
    if (mpz_popcount(circle->period) == 1)
        return op_bits(graph, "within_period", whole(phase), bits - 1);
    if (graph->nodes[phase].width > bits + 2)
        phase = fold_high_bits(graph, circle->period, phase, bits - 1);
    mpz_t amount;
    mpz_init(amount);
    for (int step = graph->nodes[phase].width - bits; step >= 0; step--) {
        mpz_mul_2exp(amount, circle->period, (mp_bitcnt_t)step);
        if (mpz_cmp(graph->nodes[phase].high, amount) >= 0)
            phase = subtract_if_reached(graph, phase, amount, step);
    }
    mpz_clear(amount);
    return phase;
}
