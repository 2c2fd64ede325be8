#include "support/test.h"

#include "base/hash.h"
#include "support/program.h"

static void the_empty_text_has_the_published_xxh128_value(void **state)
{
    (void)state;
    assert_string_equal(hash_text("").hex, "99aa06d3014798d86001c324468d497f");
}

static void the_borders_between_texts_count(void **state)
{
    (void)state;
    assert_string_not_equal(hash_texts(WORDS("ab", "c"), 2).hex,
                            hash_texts(WORDS("a", "bc"), 2).hex);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_empty_text_has_the_published_xxh128_value),
        cmocka_unit_test(the_borders_between_texts_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
