/* Any kind of CPU is booted, reset and given its turns alike, alone and in a bank. */
#include <string.h>

#include "tests/sim/mcu/scripted_cpu.h"
#include "tests/support/test.h"

#define US(n) ((n)*NS_PER_US)
#define MS(n) ((n)*NS_PER_MS)

static const int sizes[] = {0, 1, 3, 20};

/* Every change of one pin, as the observer has seen it. */
static struct {
    enum packsim_pin pin;
    struct edges {
        int count;
        int64_t at_ns[4096];
    } of_pack[BANK_MAX_PACKS];
} seen;

static bool note_edges(void *context, const struct bank *bank)
{
    (void)context;
    for (int i = 0; i < bank->n_packs; i++) {
        struct edges *edges = &seen.of_pack[i];
        const int level = (int)(bank->benches[i]->pins >> seen.pin & 1);
        if (level != edges->count % 2 && edges->count < COUNT_OF(edges->at_ns)) {
            edges->at_ns[edges->count++] = bank->now_ns;
        }
    }
    return false;
}

static struct scripted_bank *watched(int n_packs, int64_t (*act)(struct scripted_cpu *),
                                     enum packsim_pin pin)
{
    struct scripted_bank *rig = scripted_bank(n_packs, act);
    seen.pin = pin;
    rig->bank->observer.observe = note_edges;
    return rig;
}

/* A 10 kOhm NTC under a 10 kOhm pull-up reads a quarter near 56 C. */
static int64_t guard_temperature(struct scripted_cpu *self)
{
    double ratio = 0;
    socket_adc_ratio(self->cpu.bench, 2, &ratio);
    socket_pin_write(self->cpu.bench, PACKSIM_PIN_DISCHARGE, ratio > 0.25);
    return US(70);
}

START_TEST(a_cpu_trips_a_fet_through_the_socket_alone)
{
    struct scripted_bank *rig = watched(sizes[_i], guard_temperature, PACKSIM_PIN_DISCHARGE);
    struct bank *bank = rig->bank;
    struct bench *hot = bank->benches[bank->n_packs - 1];
    bank->outside->load_kind = LOAD_RESISTANCE;
    bank->outside->load_value = 1;
    bank_apply(bank);
    scripted_run(rig, MS(200));
    ck_assert_double_lt(hot->pack.current_a, -0.5);

    hot->ntcs.slots[1].forced = true;
    hot->ntcs.slots[1].forced_c = 70;
    bank_apply(bank);
    scripted_run(rig, MS(300));
    ck_assert_double_eq_tol(hot->pack.current_a, 0, 1e-3);
    for (int i = 0; i < bank->n_packs; i++) {
        ck_assert_int_eq(seen.of_pack[i].count, i == hot->index ? 2 : 1);
    }
    /* The first multiple of 70 us after 200 ms. */
    ck_assert_int_eq(seen.of_pack[hot->index].at_ns[1], US(200060));
}

static int64_t feed_three_times(struct scripted_cpu *self)
{
    struct bench *bench = self->cpu.bench;
    socket_pin_write(bench, PACKSIM_PIN_CHARGE, true);
    if (self->n_acts < 3) {
        cpu_set_timer(&self->cpu, CPU_TIMER_WATCHDOG, bench->now_ns + MS(100));
    }
    return MS(33);
}

START_TEST(the_watchdog_resets_and_the_boot_delay_follows_every_reset)
{
    struct scripted_bank *rig = watched(sizes[_i], feed_three_times, PACKSIM_PIN_CHARGE);
    rig->board.boot_delay_ns = MS(25);
    scripted_run(rig, MS(300));
    for (int i = 0; i < rig->bank->n_packs; i++) {
        const struct edges *edges = &seen.of_pack[i];
        ck_assert_int_eq(edges->count, 3);
        ck_assert_int_eq(edges->at_ns[0], MS(25));
        ck_assert_int_eq(edges->at_ns[1], MS(25 + 66 + 100));
        ck_assert_int_eq(edges->at_ns[2], MS(25 + 66 + 100 + 1 + 25));
        ck_assert_int_eq(rig->cpus[i].n_boots, 2);
        ck_assert_int_eq(rig->cpus[i].cpu.reset_cause, PACKSIM_RESET_WATCHDOG);
    }
}

static int64_t last_pack_fails(struct scripted_cpu *self)
{
    const struct bench *bench = self->cpu.bench;
    if (self->n_acts == 5 && bench->index == bench->bank->n_packs - 1) {
        self->cpu.failed = true;
        self->cpu.failure = (struct error){"hard fault"};
    }
    return US(300);
}

START_TEST(a_failure_stops_the_clock_and_names_the_pack)
{
    struct scripted_bank *rig = scripted_bank(sizes[_i], last_pack_fails);
    for (int again = 0; again < 2; again++) {
        struct error err = {""};
        ck_assert(!scheduler_run(&rig->scheduler, NS_PER_S, &err));
        ck_assert_str_eq(err.text, sizes[_i] > 0 ? test_format("pack %d: hard fault", sizes[_i])
                                                 : "hard fault");
        ck_assert_int_eq(rig->bank->now_ns, US(1500));
    }
}

static struct {
    struct rng rng;
    int n_written;
    int64_t written_ns[4096];
    int64_t width_ns[4096];
    int n_read;
    int64_t read_ns[1 << 15];
    bool read[1 << 15];
} chain;

/* The second pack makes pulses at random, some only a microsecond long. The others keep busy, and
 * the third reads the wire. */
static int64_t pulse_the_chain(struct scripted_cpu *self)
{
    struct bench *bench = self->cpu.bench;
    if (bench->index == 1) {
        socket_pin_write(bench, PACKSIM_PIN_CHAIN_OUT, chain.n_written % 2 == 0);
        chain.written_ns[chain.n_written] = bench->now_ns;
        const uint64_t most_us = rng_next(&chain.rng) % 2 == 0 ? 1 : 3000;
        chain.width_ns[chain.n_written] = US(1 + (int64_t)(rng_next(&chain.rng) % most_us));
        return chain.width_ns[chain.n_written++];
    }
    if (bench->index == 2) {
        chain.read_ns[chain.n_read] = bench->now_ns;
        chain.read[chain.n_read++] = socket_pin_read(bench, PACKSIM_PIN_CHAIN_IN);
    }
    return US(1 + (int64_t)(rng_next(&chain.rng) % 100));
}

START_TEST(no_pack_sees_the_future_and_no_pulse_is_lost)
{
    chain.rng = rng_seeded((uint64_t)_i, RNG_PACKS);
    scripted_run(watched(4, pulse_the_chain, PACKSIM_PIN_CHAIN_OUT), MS(500));
    const struct edges *edges = &seen.of_pack[1];
    int n_late = 0;
    ck_assert_int_gt(chain.n_written, 200);
    ck_assert_int_eq(edges->count, chain.n_written);
    for (int i = 0; i < edges->count; i++) {
        const int64_t late_ns = edges->at_ns[i] - chain.written_ns[i];
        ck_assert_int_ge(late_ns, 0);
        ck_assert_int_le(late_ns, chain.written_ns[i] < MS(50) ? 0 : MS(1));
        n_late += late_ns > 0;
        if (i > 0) {
            const int64_t extra_ns = edges->at_ns[i] - edges->at_ns[i - 1] - chain.width_ns[i - 1];
            ck_assert_int_ge(extra_ns, 0);
            ck_assert_int_le(extra_ns, chain.width_ns[i - 1] < MS(1) ? 0 : MS(1));
        }
    }
    ck_assert_msg(n_late > 0, "no turn was longer than a call, so this has tested nothing");
    for (int i = 0, n_before = 0; i < chain.n_read; i++) {
        while (n_before < edges->count && edges->at_ns[n_before] < chain.read_ns[i]) {
            n_before++;
        }
        const bool on_an_edge =
            n_before < edges->count && edges->at_ns[n_before] == chain.read_ns[i];
        if (!on_an_edge && chain.read[i] != (n_before % 2 == 1)) {
            ck_abort_msg("a wrong level was read at %lld ns", (long long)chain.read_ns[i]);
        }
    }
}

static struct {
    int64_t sent_ns;
    size_t n_heard[3];
    int64_t last_heard_ns[3];
    char heard[3][16];
} talk;

/* At 10,000 baud a byte takes 1 ms. The middle pack talks once the bank is calm. */
static int64_t talk_or_listen(struct scripted_cpu *self)
{
    struct bench *bench = self->cpu.bench;
    const int i = bench->index;
    if (self->n_acts == 0) {
        socket_uart_open(bench, PACKSIM_UART_PACK_BUS, 10000);
    }
    if (i == 1 && bench->now_ns >= US(100100) && talk.sent_ns == 0) {
        socket_uart_write(bench, PACKSIM_UART_PACK_BUS, (const uint8_t *)"packsim", 7);
        talk.sent_ns = bench->now_ns;
    }
    const size_t n = socket_uart_read(bench, PACKSIM_UART_PACK_BUS,
                                      (uint8_t *)talk.heard[i] + talk.n_heard[i], 1);
    talk.n_heard[i] += n;
    talk.last_heard_ns[i] = n > 0 ? bench->now_ns : talk.last_heard_ns[i];
    return US(10);
}

START_TEST(a_message_takes_its_time_on_the_pack_bus)
{
    struct scripted_bank *rig = scripted_bank(3, talk_or_listen);
    scripted_run(rig, MS(200));
    ck_assert_int_le(talk.sent_ns, US(101100));
    ck_assert_str_eq(talk.heard[1], "");
    for (int i = 0; i < 3; i += 2) {
        ck_assert_str_eq(talk.heard[i], "packsim");
        ck_assert_double_eq_tol((double)(talk.last_heard_ns[i] - talk.sent_ns), MS(7), US(11));
    }
    ck_assert_uint_eq(rig->bank->pack_bus.n_bytes, 7);
}

#define BURST 20

static struct {
    int kind; /* a port, or PACKSIM_UART_HOST for edges of a pin */
    int count;
    int64_t at_ns[BURST];
} burst;

/* The others keep busy, so they use all of each turn. */
static int64_t make_a_burst(struct scripted_cpu *self)
{
    struct bench *bench = self->cpu.bench;
    const enum packsim_uart uart = (enum packsim_uart)burst.kind;
    if (self->n_acts == 0) {
        socket_uart_open(bench, uart, 115200);
    }
    if (bench->index != 1 || bench->now_ns < US(100100) || burst.count == BURST) {
        return US(10);
    }
    if (uart == PACKSIM_UART_HOST) {
        socket_pin_write(bench, PACKSIM_PIN_BUZZER, burst.count % 2 == 0);
    } else {
        socket_uart_write(bench, uart, (const uint8_t *)"x", 1);
    }
    burst.at_ns[burst.count++] = bench->now_ns;
    return US(80);
}

START_TEST(only_the_first_edge_or_byte_of_a_burst_waits)
{
    burst.kind = _i;
    scripted_run(scripted_bank(3, make_a_burst), MS(200));
    ck_assert_int_eq(burst.count, BURST);
    ck_assert_int_le(burst.at_ns[1], US(101180));
    for (int i = 2; i < BURST; i++) {
        ck_assert_int_eq(burst.at_ns[i] - burst.at_ns[i - 1], US(80));
    }
}

/* In one long turn, the second pack stops early and the third gets its first interrupt. */
static int64_t stop_short_or_follow(struct scripted_cpu *self)
{
    const struct bench *bench = self->cpu.bench;
    if (bench->now_ns == US(100200) && bench->index == 1) {
        cpu_stop_at(&self->cpu, US(100250));
    }
    if (bench->now_ns == US(100200) && bench->index == 2) {
        cpu_follow_events(&self->cpu);
    }
    return US(100);
}

START_TEST(a_cpu_that_is_behind_catches_up_when_the_turns_become_short)
{
    struct scripted_bank *rig = scripted_bank(3, stop_short_or_follow);
    scripted_run(rig, MS(110));
    ck_assert_int_eq(rig->cpus[1].n_acts, 1100);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_the_first_edge_or_byte_of_a_burst_waits, 0, BENCH_UARTS);
    tcase_add_test(tests, a_cpu_that_is_behind_catches_up_when_the_turns_become_short);
    tcase_add_loop_test(tests, a_cpu_trips_a_fet_through_the_socket_alone, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, the_watchdog_resets_and_the_boot_delay_follows_every_reset, 0,
                        COUNT_OF(sizes));
    tcase_add_loop_test(tests, a_failure_stops_the_clock_and_names_the_pack, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, no_pack_sees_the_future_and_no_pulse_is_lost, 0, 8);
    tcase_add_test(tests, a_message_takes_its_time_on_the_pack_bus);
}
