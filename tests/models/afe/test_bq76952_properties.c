/* Seeded random runs, for what must hold whatever the settings and inputs are. */
#include "tests/models/afe/rig.h"

static uint32_t draw(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 32);
}

static void disturb(struct rig *rig, uint64_t *state)
{
    const int32_t wild = (int32_t)draw(state) >> draw(state) % 24;
    int32_t *const inputs[] = {&rig->in.shunt_nv, &rig->in.terminal_mv, &rig->in.die_millicelsius,
                               &rig->in.cell_uv[draw(state) % 16]};
    *inputs[draw(state) % 4] = wild;
    rig->in.thermistor_deciohm[draw(state) % AFE_MAX_THERMISTORS] = draw(state) >> draw(state) % 32;
    rig->in.open_wires[0] = draw(state) % 8 == 0 ? draw(state) : 0;
    rig_sense(rig);
}

/* The rig checks due_ns at every step, and the sanitizers check the arithmetic. */
START_TEST(any_settings_and_inputs_keep_the_promises_about_time)
{
    uint64_t state = (uint64_t)_i;
    struct setting settings[150 + 4] = {{0}};
    for (int i = 0; i < 150; i++) {
        settings[i] = (struct setting){0x9180 + draw(&state) % 0x1C5, 1, draw(&state)};
    }
    /* Without shutdowns, so that the run goes on. */
    settings[150] = (struct setting){0x923F, 4, 0};
    settings[151] = (struct setting){0x9244, 1, 0};
    settings[152] = (struct setting){0x9256, 1, 0};
    struct rig rig;
    rig_start(&rig, settings);
    for (int i = 0; i < 60; i++) {
        disturb(&rig, &state);
        rig_wait(&rig, (int64_t)draw(&state) >> draw(&state) % 8 << draw(&state) % 4);
        rig_read(&rig, (int)(draw(&state) % 0x80));
        rig_command(&rig, (int)(0x70 + draw(&state) % 0x30));
    }
    ck_assert_int_eq(rig_fetch(&rig, 0x0001, 0, 2), 0x7695);
}

static void drift(struct rig *rig, uint64_t *state)
{
    static const int32_t currents_ma[] = {0, 0, 0, 10, -30, 300, -300, 5000, -7000, -50000};
    static const int32_t cells_mv[] = {3300, 3300, 3360, 2100, 2600, 4400};
    static const uint32_t ntcs[] = {NTC_25_C, NTC_25_C, NTC_MINUS_20_C, NTC_85_C};
    const uint32_t what = draw(state) % 4;
    const uint32_t which = draw(state);
    if (what == 0) {
        rig_cell(rig, 5, cells_mv[which % COUNT_OF(cells_mv)]);
    } else if (what == 1) {
        rig_ntc(rig, TS1, ntcs[which % COUNT_OF(ntcs)]);
    } else {
        rig_current(rig, currents_ma[which % COUNT_OF(currents_ma)]);
    }
}

/* A chip that is sensed every 50 ms runs every tick in full; one left alone skips what it can. */
START_TEST(skipping_calm_time_changes_nothing)
{
    uint64_t state = (uint64_t)_i;
    const struct setting *settings = SETTINGS(
        {0x9234, 2, _i % 2 ? 0x2982 : 0x2882}, {0x9261, 1, draw(&state)}, {0x9262, 1, draw(&state)},
        {0x9263, 1, draw(&state) & draw(&state)}, {0x92C0, 2, _i % 3 ? 0 : draw(&state)},
        {0x926D, 2, draw(&state)}, {0x92FC, 1, 0x2A}, {0x9308, 1, 0x0C | (draw(&state) & 0x13)},
        {0x930A, 2, _i % 5 ? 0 : 2700}, {0x9335, 1, draw(&state) & 15}, {0x933B, 2, 3000},
        {0x933F, 2, 3000});
    struct rig alone;
    struct rig watched;
    rig_start(&alone, settings);
    rig_start(&watched, settings);
    for (int i = 0; i < 50; i++) {
        uint64_t same_state = state;
        drift(&alone, &state);
        drift(&watched, &same_state);
        const int n_steps = 1 + (int)(draw(&state) % 800 >> draw(&state) % 8);
        rig_wait(&alone, 50 * MS * n_steps);
        for (int step = 0; step < n_steps; step++) {
            watched.now_ns += 50 * MS;
            rig_sense(&watched);
        }
        assert_pins(&alone, watched.afe->out.pins);
        ck_assert_uint_eq(alone.afe->out.bleed[0], watched.afe->out.bleed[0]);
        for (int address = 0; address < 0x80 && i % 5 == 4; address++) {
            ck_assert_int_eq(rig_read(&alone, address), rig_read(&watched, address));
        }
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_settings_and_inputs_keep_the_promises_about_time, 0, 40);
    tcase_add_loop_test(tests, skipping_calm_time_changes_nothing, 0, 60);
}
