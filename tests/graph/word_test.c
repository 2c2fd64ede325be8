#include "graph/word.h"

#include "support/dice.h"
#include "support/test.h"

static Graph *graph_of_width(int width)
{
    mpz_t last;
    mpz_init_set_ui(last, (1UL << width) - 1);
    Graph *graph = graph_new(width, last);
    mpz_clear(last);
    return graph;
}

static Digits covering(long low, long high)
{
    mpz_t from, to;
    mpz_init_set_si(from, low);
    mpz_init_set_si(to, high);
    Digits digits = digits_covering(from, to);
    mpz_clears(from, to, NULL);
    return digits;
}

static long bias_of(Digits digits)
{
    mpz_t bias;
    mpz_init(bias);
    digits_bias(digits, bias);
    long value = mpz_get_si(bias);
    mpz_clear(bias);
    return value;
}

static void digits_add_up_to_every_value_that_they_cover(void **state)
{
    (void)state;
    Dice dice = {1};
    for (int round = 0; round < 300; round++) {
        long low = roll(&dice, -700, 50);
        long high = low + roll(&dice, 0, 1400);
        Digits digits = covering(low, high);
        for (long value = low; value <= high; value++) {
            long held = value + bias_of(digits);
            assert_in_range(held, 0, (1L << digits.bits) - 1);
            long total = 0;
            for (int k = 0; k < digit_count(digits); k++) {
                int top = digits.bits - 2 * k;
                int place = top < 2 ? 0 : top - 2;
                long digit = (held % (1L << top) >> place) - digit_bias(digits, k);
                assert_in_range(digit + 2, 0, 4);
                total += digit * (1L << place);
            }
            assert_int_equal(total, value);
        }
    }
}

/* Digits of -2..1 alone reach only a third of their range upward, and would need 11 bits. */
static void an_angle_of_pi_over_eight_fills_its_digits(void **state)
{
    (void)state;
    assert_int_equal(covering(-403, 403).bits, 10);
}

static void a_product_with_zero_is_a_constant(void **state)
{
    (void)state;
    Graph *graph = graph_of_width(6);
    int product = op_multiply(graph, "product", whole(0), whole(op_small_constant(graph, 0)));
    assert_true(node_is_zero(graph, product));
    graph_free(graph);
}

static void a_width_follows_from_the_range(void **state)
{
    (void)state;
    Graph *graph = graph_of_width(4);
    int sum = op_add(graph, "sum", whole(0), whole(op_small_constant(graph, -8)), NO_OPERAND);
    int square = op_multiply(graph, "square", whole(sum), whole(sum));
    assert_int_equal(graph->nodes[sum].width, 4);
    assert_true(graph->nodes[sum].is_signed);
    assert_int_equal(mpz_get_si(graph->nodes[square].high), 64);
    assert_int_equal(graph->nodes[square].width, 8);
    graph_free(graph);
}

static void a_tables_error_is_that_of_its_worst_entries(void **state)
{
    (void)state;
    Graph *graph = graph_of_width(2);
    Column column = column_new(4, -60);
    const double values[] = {0.125, 1.75, -2.375, 3};
    for (size_t k = 0; k < 4; k++)
        mpz_set_d(column.values[k], values[k] * 0x1p60);
    Word word = word_table(graph, "table", 0, &column, 0, ROUND_NEAREST);
    assert_true(word.error.low < -0.125 && word.error.low > -0.126);
    assert_true(word.error.high > 0.375 && word.error.high < 0.376);
    column_free(&column);
    graph_free(graph);
}

static void intervals_round_outward(void **state)
{
    (void)state;
    Interval sum = interval_add(interval_point(1), interval_point(0x1p-80));
    assert_true(sum.low <= 1 && sum.high > 1);
    Interval product = interval_multiply(interval_point(1 + 0x1p-40), interval_point(1 - 0x1p-40));
    assert_true(product.low < 1 && product.high >= 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_add_up_to_every_value_that_they_cover),
        cmocka_unit_test(an_angle_of_pi_over_eight_fills_its_digits),
        cmocka_unit_test(a_product_with_zero_is_a_constant),
        cmocka_unit_test(a_width_follows_from_the_range),
        cmocka_unit_test(a_tables_error_is_that_of_its_worst_entries),
        cmocka_unit_test(intervals_round_outward),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
