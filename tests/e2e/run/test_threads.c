/* Firmware with threads, interrupts or an RTOS, and firmware from before there were any. */
#include <stdlib.h>
#include <string.h>

#include "tests/e2e/play.h"

#define THREADS FIRMWARE("threads")
#define RTOS    FIRMWARE("rtos")
#define I2C     " --afe bq76952-i2c"
#define DONE    "{'expect': 'led.run', 'within': '5 s'}"

static struct test_output play_act(const char *act, const char *json, const char *options)
{
    setenv("ACT", act, 1);
    return play_file(json, test_format(PLAIN_BOARD "%s", options));
}

/* The firmware checks itself. says is a part of the failure, or NULL if it must pass. */
static const struct {
    const char *options;
    const char *act;
    const char *says;
} acts[] = {
    {THREADS, "priorities", NULL},
    {THREADS, "waking", NULL},
    {THREADS, "slices", NULL},
    {THREADS, "many_lives", NULL},
    {THREADS I2C, "alert", NULL},
    {THREADS, "frame_by_interrupts", NULL},
    {THREADS I2C, "i2c_given_up", NULL},
    {THREADS, "deadlock",
     "deadlock: no thread can run, and no interrupt can come; \"main\" waits for the worker; "
     "\"worker\" waits for a wake"},
    {THREADS, "blocks_in_handler", "in a handler: the firmware made a blocking call"},
    {THREADS, "blocks_locked", "packsim_thread_block, with threads locked"},
    {THREADS, "endless_recursion",
     "in thread \"deep\": the firmware crashed: SIGSEGV, a stack overflow"},
#ifndef __SANITIZE_ADDRESS__
    {THREADS, "large_buffer", "in thread \"greedy\": the firmware had a stack overflow"},
#endif
    {THREADS, "too_many_threads", "and has 64 already"},
    {THREADS, "spi_collision", "SPI bus: a handler used it inside a frame of thread \"main\""},
    {THREADS I2C, "i2c_collision", "I2C bus: a handler used it inside a frame of thread \"main\""},
    {THREADS I2C, "stop_collision", "I2C bus: a handler used it inside a frame of thread \"main\""},
    {THREADS, "byte_collision", "SPI bus: thread \"intruder\" used it inside a frame of thread"},
    {THREADS, "byte_inside_byte", "SPI bus: a handler used it inside a frame"},
    {THREADS I2C, "bit_collision", "I2C bus: thread \"intruder\" used it inside a frame of thread"},
    {RTOS, "delays", NULL},
    {RTOS, "time_slices", NULL},
    {RTOS, "suspending", NULL},
    {RTOS, "queues", NULL},
    {RTOS, "inheritance", NULL},
    {RTOS, "notifications", NULL},
    {RTOS, "event_groups", NULL},
    {RTOS, "timers", NULL},
    {RTOS, "heap", NULL},
    {RTOS, "cmsis", NULL},
    {RTOS, "older_cmsis", NULL},
    {FIRMWARE("rtos_hooks"), "hooks", NULL},
    {FIRMWARE("rtos_hooks"), "cooperation", NULL},
    {RTOS, "mutex_cycle",
     "deadlock: task \"actor\" waits for a mutex held by \"other\", which waits for one held by "
     "\"actor\""},
    {RTOS, "all_blocked",
     "\"actor\" waits for a notification; \"reader\" waits for queue \"samples\""},
    {RTOS, "delay_in_handler",
     "in a handler: the firmware failed: it called vTaskDelay where only"},
    {RTOS, "delay_in_critical_section", "vTaskDelay and would block inside a critical section"},
    {RTOS, "task_returns", "task \"brief\" returned from its function"},
    {RTOS, "null_queue", "xQueueSend with a handle of NULL"},
};

START_TEST(an_act_passes_or_its_mistake_is_named)
{
    const struct test_output run =
        play_act(acts[_i].act, "{'steps': [" DONE "]}", acts[_i].options);
    assert_status(run, acts[_i].says != NULL);
    assert_contains(run.out, acts[_i].says != NULL ? acts[_i].says : "1 passed");
}

START_TEST(each_pack_of_a_bank_has_its_own_rtos)
{
    assert_status(play_act("inheritance",
                           "{'packs': 3, 'steps': [{'expect': 'packs.1.led.run and packs.2.led.run "
                           "and packs.3.led.run', 'within': '1 s'}]}",
                           RTOS),
                  0);
}

START_TEST(a_first_timer_in_a_calm_bank_loses_no_tick)
{
    assert_status(
        play_act("late_timer",
                 "{'packs': 3, 'steps': [{'expect': 'packs.min.led.run', 'within': '1 s'}]}",
                 THREADS),
        0);
}

/* The resets come while the constructors of the other packs are waiting. */
START_TEST(a_constructor_may_call_the_board_in_a_bank)
{
    assert_status(
        play_act("slow_constructor",
                 "{'packs': 3, 'steps': [{'expect': 'packs.min.led.run', 'within': '1 s'},"
                 "{'fault': 'packs.3.mcu_reset'}, {'fault': 'packs.1.mcu_reset'},"
                 "{'wait': '3 ms'}, {'fault': 'packs.*.mcu_reset'},"
                 "{'expect': 'packs.min.led.run', 'after': '5 ms', 'within': '1 s'}]}",
                 THREADS),
        0);
}

/* 2^32 ms are 4294967.296 s. */
START_TEST(the_tick_count_wraps_with_the_scenarios_uptime)
{
    assert_status(
        play_act("tick_wrap", "{'initial': {'uptime': '4294966 s'}, 'steps': [" DONE "]}", RTOS),
        0);
}

START_TEST(a_refused_call_and_a_deadlock_that_the_watchdog_ends_are_noted)
{
    static const char json[] = "{'steps': [" DONE ", {'expect': 'not led.run'}]}";
    assert_contains(play_act("cmsis", json, RTOS).out, "osDelay did nothing: a handler may not");
    const struct test_output run = play_act("watched_deadlock", json, THREADS);
    assert_contains(run.out, "deadlock until the watchdog's reset; \"main\" waits for the worker");
    assert_contains(run.out, "not led.run");
}

START_TEST(the_charger_interrupts_and_a_reset_drops_every_handler_and_thread)
{
    assert_status(
        play_act("listening",
                 "{'steps': [{'expect': 'not led.soc1', 'for': '10 ms'},"
                 "{'charger': {'voltage': '14 V', 'current': '1 A'}},"
                 "{'expect': 'led.soc1', 'within': '10 us'}, {'charger': 'off'},"
                 "{'expect': 'not led.soc1', 'within': '10 us'}, {'fault': 'mcu_reset'}," DONE
                 ", {'set': 'pin.button', 'to': 'on'},"
                 "{'charger': {'voltage': '14 V', 'current': '1 A'}},"
                 "{'expect': 'not led.soc1 and not pin.dry1', 'for': '100 ms'}]}",
                 THREADS),
        0);
}

/* The frame has 47 bits at 500 kbit/s, and the byte 10 at 10 kbaud. */
static const char bank_of_listeners[] =
    "{'packs': 3, 'steps': [{'wait': '100 ms'}, {'set': 'packs.1.pin.button', 'to': 'on'},"
    "{'expect': 'packs.2.led.soc2 and not packs.3.led.soc2', 'within': '15 us'},"
    "{'expect': 'packs.2.led.soc4 and packs.3.led.soc4', 'after': '80 us', 'within': '110 us'},"
    "{'expect': 'packs.2.led.soc3 and packs.3.led.soc3', 'after': '880 us', 'within': '920 us'},"
    "{'expect': 'not packs.1.led.soc3', 'for': '100 ms'}]}";

START_TEST(packs_interrupt_one_another_on_time_and_the_same_way_each_run)
{
    const char *options = test_format(THREADS "--trace %s", test_path("a.csv"));
    assert_status(play_act("listening", bank_of_listeners, options), 0);
    const char *first = test_read(test_path("a.csv"));
    assert_status(play_act("listening", bank_of_listeners, options), 0);
    ck_assert(strcmp(first, test_read(test_path("a.csv"))) == 0);
}

START_TEST(a_receive_handler_that_never_reads_is_named)
{
    const struct test_output run = play_act(
        "storm", "{'steps': [" DONE ", {'send': '123#01'}, {'expect': 'led.run', 'for': '1 s'}]}",
        THREADS);
    assert_status(run, 1);
    assert_contains(run.out, "stuck in its CAN receive handler");
}

/* These lines are what the first release printed for this firmware. */
START_TEST(an_object_built_against_the_first_header_runs_as_it_did)
{
    const struct test_output run = play_steps(
        DONE, PLAIN_BOARD FIRMWARE(
                  "version_1/all_calls") "--timeline 2>$TMP/out && "
                                         "sed -n 's/.*firmware: //p' $TMP/out | tr '\\n' ,");
    assert_status(run, 0);
    assert_contains(run.out, "spi 510,i2c 0,pins 2,adc 4095,terminal 12,uart 1,can 1,flash 90,"
                             "page 1,micros 20261,sleep 0,millis 577,");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_act_passes_or_its_mistake_is_named, 0, COUNT_OF(acts));
    tcase_add_test(tests, each_pack_of_a_bank_has_its_own_rtos);
    tcase_add_test(tests, a_first_timer_in_a_calm_bank_loses_no_tick);
    tcase_add_test(tests, a_constructor_may_call_the_board_in_a_bank);
    tcase_add_test(tests, the_tick_count_wraps_with_the_scenarios_uptime);
    tcase_add_test(tests, a_refused_call_and_a_deadlock_that_the_watchdog_ends_are_noted);
    tcase_add_test(tests, the_charger_interrupts_and_a_reset_drops_every_handler_and_thread);
    tcase_add_test(tests, packs_interrupt_one_another_on_time_and_the_same_way_each_run);
    tcase_add_test(tests, a_receive_handler_that_never_reads_is_named);
    tcase_add_test(tests, an_object_built_against_the_first_header_runs_as_it_did);
}
