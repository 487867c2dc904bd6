/* The RTOS adapter, as a user builds it. */
#include "tests/own_firmware/project.h"

#define RTOS "$(pkg-config --variable=adapters packsim)/rtos"

START_TEST(both_demos_protect_the_pack_over_a_bit_banged_bus)
{
    project_install();
    const struct test_output run =
        user_runs(0, "make -s -C " RTOS " test BUILD=$TMP/demos CFLAGS='-Wall -Wextra -Wconversion "
                     "-Werror' >out && grep -c '^5 passed' out");
    ck_assert_str_eq(run.out, "2\n");
    user_runs(1, "grep -i packsim " RTOS "/demo/[al]*.c");
}

/* The demo's configuration stops in a loop at a failed assertion, as most do. */
START_TEST(an_assertion_in_cpp_is_named_with_its_line)
{
    project_install();
    project_scenario("{'expect': 'not led.run', 'for': '1 s'}");
    project_build(
        "cc -I" RTOS "/demo -I" RTOS " " RTOS "/*.c", "app.cpp",
        "#include \"cmsis_os.h\"\n"
        "static void check(void *) { configASSERT(osKernelGetTickCount() > 0); }\n"
        "static void start() {\n"
        "    osKernelInitialize(); osThreadNew(check, nullptr, nullptr); osKernelStart();\n"
        "}\n"
        "PACKSIM_FIRMWARE(start);\n");
    assert_contains(user_runs(1, PLAY).out,
                    "app.cpp:2: configASSERT(osKernelGetTickCount() > 0) failed");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, both_demos_protect_the_pack_over_a_bit_banged_bus);
    tcase_add_test(tests, an_assertion_in_cpp_is_named_with_its_line);
}
