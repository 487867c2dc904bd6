/* A bank that is saved, run and restored goes on as if it had never run. */
#include <string.h>

#include "sim/bench/faults.h"
#include "sim/bench/socket.h"
#include "sim/inverter/peers.h"
#include "tests/support/test.h"

static const struct {
    const char *afe;
    int n_packs;
} setups[] = {{"bq76952", 0}, {"sh367309", 0}, {"ltc6811", 0}, {"bq76952", 3}};

/* FNV-1a over every signal and every byte of each chip, at every instant. */
static uint64_t digest;

static void mix(const void *bytes, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        digest = (digest ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001B3);
    }
}

static bool take_in(void *context, const struct bank *bank)
{
    (void)context;
    for (int pack = 0; pack < bank->n_packs; pack++) {
        const struct bench *bench = bank->benches[pack];
        FOR_EACH_SIGNAL (signal, signal_kinds, bank->board) {
            const double value = signal.kind->read(bench, signal.index);
            mix(&value, sizeof value);
        }
        mix(bench->afe.chip, bank->board->afe->state_size);
        mix(&bench->afe.noise, sizeof bench->afe.noise);
    }
    const struct inverter_bus *bus = &bank->inverter_bus;
    mix(&bus->can_free_ns, sizeof bus->can_free_ns);
    mix(&bus->faults.can_loss_share, sizeof bus->faults.can_loss_share);
    return false;
}

static void inject(struct bench *bench, const char *name, double amount)
{
    const struct fault_kind *kind = fault_kinds;
    while (strcmp(kind->name, name) != 0) {
        kind++;
    }
    fault_apply(kind, bench, 0, (const double[FAULT_MAX_AMOUNTS]){amount});
}

static void warm_cell(struct bench *bench, int cell, double celsius)
{
    pack_set_temperature(&bench->pack, cell, celsius);
}

static void ramp_cell(struct bench *bench, int cell, int64_t length_ns)
{
    stimuli_ramp(bench,
                 (struct ramp){warm_cell, cell, 25, 60, bench->now_ns, bench->now_ns + length_ns});
}

static struct bank *open_busy_bank(const char *afe, int n_packs)
{
    static struct arena arena;
    static struct timeline timeline;
    static struct profile_row rows[] = {{0, 5}, {170 * NS_PER_MS, 40}, {300 * NS_PER_MS, 0}};
    static const struct profile profile = {LOAD_CURRENT, rows, LENGTH_OF(rows)};
    const struct library library = {.share = "models"};
    struct error err = {""};
    const char *changes =
        test_format("{\"afe\": \"%s\", \"cells\": 8, \"wiring\": {\"ntc.1\": \"adc.1\"}}", afe);
    const struct board *board =
        board_load(&library, &arena, "tests/fixtures/plain-board.json", (struct location){0}, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    board = board_vary(board, json_parse(&arena, "changes", changes, &err), &library, &arena, &err);
    ck_assert_msg(board != NULL, "%s", err.text);
    const struct pack_start pack = {0.5, 25, 0, {.connected = true, .ohm = 0.002}};
    struct bank *bank =
        bank_open(board, (struct bench_start){.soc = 0.5, .temperature_c = 25},
                  (const struct pack_start[]){pack, pack, pack}, n_packs, &timeline);
    bank->observer.observe = take_in;
    for (int i = 0; i < bank->n_packs; i++) {
        socket_pin_write(bank->benches[i], PACKSIM_PIN_DISCHARGE, true);
        ramp_cell(bank->benches[i], 0, NS_PER_S);
    }
    stimuli_play(bank, &profile, true);
    bank_apply(bank);
    bank_run(bank, 450 * NS_PER_MS);
    return bank;
}

static uint64_t digest_of_a_second(struct bank *bank)
{
    digest = 0;
    bank_run(bank, bank->now_ns + NS_PER_S);
    return digest;
}

/* Much of this allocates: more ramps than there is room for, and the peers on the inverter's bus.
 */
static void disturb(struct bank *bank)
{
    struct bench *last = bank->benches[bank->n_packs - 1];
    for (int cell = 0; cell < 8; cell++) {
        ramp_cell(last, cell, 5 * NS_PER_S);
    }
    peers_send(bank, &(struct packsim_can_frame){.id = 0x305}, NS_PER_MS);
    inject(last, "can_loss", 0.5);
    inject(last, "afe_reset", 0);
    inject(last, "short", 0.5);
    bank_apply(bank);
}

START_TEST(a_restored_bank_repeats_itself)
{
    struct bank *bank = open_busy_bank(setups[_i].afe, setups[_i].n_packs);
    struct arena_snapshot *snapshot = bank_save(bank);
    const uint64_t undisturbed = digest_of_a_second(bank);
    ck_assert_uint_ne(digest_of_a_second(bank), undisturbed);
    bank_restore(bank, snapshot);
    ck_assert_int_eq(bank->now_ns, 450 * NS_PER_MS);

    snapshot = bank_save(bank);
    disturb(bank);
    ck_assert_uint_ne(digest_of_a_second(bank), undisturbed);
    bank_restore(bank, snapshot);
    ck_assert_uint_eq(digest_of_a_second(bank), undisturbed);
    bank_close(bank);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_restored_bank_repeats_itself, 0, COUNT_OF(setups));
}
