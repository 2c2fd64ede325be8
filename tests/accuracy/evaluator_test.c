#include "accuracy/evaluator.h"

#include <stdlib.h>

#include "base/memory.h"
#include "support/dice.h"
#include "support/test.h"

enum { RANDOM_NODES = 40 };

static Graph *bare_graph(int width)
{
    mpz_t last;
    mpz_init(last);
    mpz_setbit(last, (mp_bitcnt_t)width);
    mpz_sub_ui(last, last, 1);
    Graph *graph = graph_new(width, last);
    mpz_clear(last);
    return graph;
}

static int append(Graph *graph, Op op, int width, bool is_signed, Operand a, Operand b, Operand c)
{
    int index = graph_append(graph, op, "word");
    Node *node = &graph->nodes[index];
    node_set_width(node, width, is_signed);
    node->in[0] = a;
    node->in[1] = b;
    node->in[2] = c;
    return index;
}

static const Operand ABSENT = {NO_NODE, 0};

static void each_operation_means_what_the_graph_says(void **state)
{
    (void)state;
    Graph *graph = bare_graph(8);
    const Operand phase = {0, 0}; /* 0b10110101 = 181 */
    const Operand five = {append(graph, OP_SLICE, 4, false, phase, ABSENT, ABSENT), 0};
    const Operand minus_75 = {append(graph, OP_SLICE, 8, true, phase, ABSENT, ABSENT), 0};
    append(graph, OP_SLICE, 8, true, (Operand){minus_75.node, 2}, ABSENT, ABSENT);
    append(graph, OP_NOT, 8, true, five, ABSENT, ABSENT);
    append(graph, OP_JOIN, 12, true, five, (Operand){minus_75.node, -4}, ABSENT);
    append(graph, OP_IS_ZERO, 1, false, (Operand){five.node, 3}, ABSENT, ABSENT);
    append(graph, OP_ADD, 9, false, phase, (Operand){five.node, -2}, five);
    append(graph, OP_SUBTRACT, 8, false, five, phase, ABSENT);
    append(graph, OP_MULTIPLY, 12, true, five, minus_75, ABSENT);
    int select = append(graph, OP_SELECT, 9, true, five, minus_75, phase);
    graph->nodes[select].select_bits = 2;
    graph->nodes[select].choice[1] = CHOOSE_NOT_C;
    int table = append(graph, OP_TABLE, 5, true, five, ABSENT, ABSENT);
    graph->nodes[table].select_bits = 3;
    node_allocate_entries(&graph->nodes[table], 3);
    mpz_set_si(graph->nodes[table].entries[2], -9);
    const long expected[] = {181, 5, -75, -19, -6, -1195, 1, 205, 80, -375, -182, -9};

    assert_int_equal(graph->count, COUNT_OF(expected));
    mpz_t *values = integers_new(COUNT_OF(expected));
    mpz_t input;
    mpz_init_set_ui(input, 181);
    evaluate_wide(graph, input, values);
    for (size_t k = 0; k < COUNT_OF(expected); k++)
        assert_int_equal(mpz_get_si(values[k]), expected[k]);
    mpz_clear(input);
    integers_free(values, COUNT_OF(expected));
    graph_free(graph);
}

static uint64_t random_bits(Dice *dice)
{
    uint64_t bits = 0;
    for (int k = 0; k < 4; k++)
        bits = bits << 16 | (uint64_t)roll(dice, 0, 0xffff);
    return bits;
}

static void random_word(Dice *dice, mpz_t word, const Node *node)
{
    integer_set_bits(word, random_bits(dice));
    wrap_to_width(word, node->width, node->is_signed);
}

/* Mostly small shifts, but also some that are longer than a lane. */
static Operand random_operand(Dice *dice, const Graph *graph)
{
    int node = roll(dice, 0, 3) ? roll(dice, 0, graph->count - 1) : 0;
    if (roll(dice, 0, 3) == 0)
        return (Operand){node, 0};
    return (Operand){node, roll(dice, 0, 9) ? roll(dice, -3, 11) : roll(dice, -70, 70)};
}

static void append_random_node(Dice *dice, Graph *graph, int widest)
{
    static const struct {
        Op op;
        int operands;
    } KINDS[] = {{OP_CONSTANT, 0}, {OP_SLICE, 1},    {OP_NOT, 1},      {OP_IS_ZERO, 1},
                 {OP_SELECT, 3},   {OP_SELECT, 3},   {OP_TABLE, 1},    {OP_ADD, 2},
                 {OP_ADD, 3},      {OP_SUBTRACT, 2}, {OP_MULTIPLY, 2}, {OP_REGISTER, 1}};
    int kind = roll(dice, 0, (int)COUNT_OF(KINDS) - 1);
    Operand in[NODE_OPERANDS];
    for (int k = 0; k < NODE_OPERANDS; k++)
        in[k] = k < KINDS[kind].operands ? random_operand(dice, graph) : ABSENT;
    int width = roll(dice, 0, 3) ? roll(dice, 1, widest) : widest;
    int index = append(graph, KINDS[kind].op, width, roll(dice, 0, 1), in[0], in[1], in[2]);
    Node *node = &graph->nodes[index];
    if (node->op == OP_CONSTANT)
        random_word(dice, node->low, node);
    node->select_bits = roll(dice, 1, node->op == OP_TABLE ? 6 : 2);
    for (int k = 0; k < 4; k++)
        node->choice[k] = (Choice)roll(dice, CHOOSE_ZERO, CHOOSE_NOT_C);
    if (node->op == OP_TABLE)
        node_allocate_entries(node, (size_t)roll(dice, 1, 1 << node->select_bits));
    for (size_t k = 0; k < node->entry_count; k++)
        random_word(dice, node->entries[k], node);
}

static void check_lanes(const Evaluator *evaluator, const Graph *graph, const int *watched,
                        int watched_count, const uint64_t phases[BATCH])
{
    enum { LANE_STRIDE = 37 }; /* reaches every place in a vector, at a fraction of the cost */
    mpz_t *values = integers_new((size_t)graph->count);
    mpz_t number;
    mpz_init(number);
    uint64_t(*bits)[BATCH] = allocate((size_t)watched_count, sizeof *bits);
    double(*doubles)[BATCH] = allocate((size_t)watched_count, sizeof *doubles);
    for (int k = 0; k < watched_count; k++) {
        evaluator_read_bits(evaluator, k, bits[k]);
        evaluator_read(evaluator, k, doubles[k]);
    }
    for (int lane = BATCH - 1; lane >= 0; lane -= LANE_STRIDE) {
        integer_set_bits(number, phases[lane]);
        evaluate_wide(graph, number, values);
        for (int k = 0; k < watched_count; k++) {
            const Node *node = &graph->nodes[watched[k]];
            integer_set_bits(number, bits[k][lane]);
            wrap_to_width(number, 64, node->is_signed);
            assert_true(mpz_cmp(number, values[watched[k]]) == 0);
            assert_true(node->width > 53 || mpz_cmp_d(number, doubles[k][lane]) == 0);
        }
    }
    free(bits);
    free(doubles);
    mpz_clear(number);
    integers_free(values, (size_t)graph->count);
}

static void check_random_graph(uint64_t seed, int widest, bool portable)
{
    Dice dice = {seed};
    Graph *graph = bare_graph(roll(&dice, 4, widest));
    int watched[RANDOM_NODES];
    int watched_count = 0;
    for (int k = 0; k < RANDOM_NODES; k++) {
        append_random_node(&dice, graph, widest);
        if (roll(&dice, 0, 1))
            watched[watched_count++] = graph->count - 1;
    }
    assert_true(evaluator_fits(graph));
    Evaluator *evaluator =
        (portable ? evaluator_new_portable : evaluator_new)(graph, watched, watched_count);
    uint64_t phases[BATCH];
    for (int k = 0; k < BATCH; k++)
        phases[k] = random_bits(&dice);
    evaluator_run(evaluator, phases);
    check_lanes(evaluator, graph, watched, watched_count, phases);
    if (roll(&dice, 0, 3))
        phases[0] -= phases[0] % BATCH;
    for (int k = 1; k < BATCH; k++)
        phases[k] = phases[0] + (uint64_t)k;
    evaluator_run_from(evaluator, phases[0]);
    check_lanes(evaluator, graph, watched, watched_count, phases);
    evaluator_free(evaluator);
    graph_free(graph);
}

static void lanes_equal_gmp_on_random_graphs(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 600; seed++)
        check_random_graph(seed, seed % 2 ? 32 : 64, seed % 4 < 2);
}

static void a_word_of_65_bits_does_not_fit(void **state)
{
    (void)state;
    Graph *graph = bare_graph(8);
    append(graph, OP_SLICE, 65, false, (Operand){0, -57}, ABSENT, ABSENT);
    assert_false(evaluator_fits(graph));
    graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operation_means_what_the_graph_says),
        cmocka_unit_test(lanes_equal_gmp_on_random_graphs),
        cmocka_unit_test(a_word_of_65_bits_does_not_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
