#include "support/unit.h"

#include "remote/json_line.h"

#include <errno.h>

static unsigned allocations, first_failure, last_failure;

static void *allocate(size_t size)
{
    if (++allocations < first_failure || allocations > last_failure)
        return malloc(size);
    errno = ENOMEM;
    return NULL;
}

TEST(a_failed_allocation_loses_no_digit)
{
    const char *line = "{\"a\": 123456789012345678, \"b\": \"1234567890123456789012345678901234567890\", \"c\": 1}";
    unsigned refusals = 0;
    json_set_alloc_funcs(allocate, free);
    for (unsigned trial = 0; trial < 60; trial++) {
        first_failure = 1 + trial / 2;
        last_failure = trial % 2 ? UINT32_MAX : first_failure;
        allocations = 0;
        json_t *message;
        dk_status status = dk_json_line_parse(dk_span_of(line), 0, &message, NULL);
        if (status == DK_ERROR_MEMORY && trial % 2) {
            assert_null(message);
            refusals++;
            continue;
        }
        assert_int_equal(status, DK_OK);
        assert_int_equal(json_integer_value(json_object_get(message, "a")), 123456789012345678);
        assert_string_equal(json_string_value(json_object_get(message, "b")),
                            "1234567890123456789012345678901234567890");
        json_decref(message);
    }
    assert_in_range(refusals, 5, 29);
    json_set_alloc_funcs(malloc, free);
}

TEST(bad_json_is_told_from_a_lack_of_memory)
{
    json_t *message;
    json_error_t problem;
    errno = ENOMEM;
    assert_int_equal(dk_json_line_parse(dk_span_of("{\"a\": 1,}"), 0, &message, &problem), DK_ERROR_PROTOCOL);
    assert_null(message);
    assert_int_equal(problem.column, 9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_failed_allocation_loses_no_digit),
                                       cmocka_unit_test(bad_json_is_told_from_a_lack_of_memory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
