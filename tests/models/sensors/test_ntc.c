/* Thermistors by their B value. */
#include "models/sensors/ntc.h"
#include "tests/support/test.h"

START_TEST(the_rated_resistance_is_at_25_c)
{
    ck_assert_double_eq_tol(ntc_resistance_ohm(10e3, 3435, 25), 10e3, 1e-6);
}

/* B is defined between 25 and 85 C, where the table of a 103AT (10 kOhm, 3435 K) has 1.451 kOhm. */
START_TEST(the_b_value_gives_the_resistance_at_85_c)
{
    ck_assert_double_eq_tol(ntc_resistance_ohm(10e3, 3435, 85), 1451, 0.5);
}

/* 3950 (1/273.15 - 1/298.15) = 1.21255, and e to that is 3.3621. */
START_TEST(cold_raises_the_resistance)
{
    ck_assert_double_eq_tol(ntc_resistance_ohm(100e3, 3950, 0), 336.21e3, 10);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_rated_resistance_is_at_25_c);
    tcase_add_test(tests, the_b_value_gives_the_resistance_at_85_c);
    tcase_add_test(tests, cold_raises_the_resistance);
}
