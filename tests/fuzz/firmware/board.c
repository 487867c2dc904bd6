#include "tests/fuzz/firmware/board.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WARM_UP_TICKS 400
#define MAX_BOARDS    8

struct board board;
jmp_buf board_interrupted;

static const struct afe_chip *chip_named(const char *name)
{
    return afe_find(name) != NULL ? afe_find(name) : afe_next(NULL);
}

void board_assemble(const char *page)
{
    memset(&board, 0, offsetof(struct board, flash));
    memset(board.flash, 0xFF, sizeof board.flash);
    board.page = page;
    settings_load(&board.bms.settings, page);
    const struct afe_chip *chip = board.chip = chip_named(board.bms.settings.afe);
    const int32_t n_cells = board.bms.settings.n_cells;
    const bool fits = n_cells >= chip->min_cells && n_cells <= chip->max_cells;
    const struct afe_config config = {.n_cells = fits ? (uint16_t)n_cells : chip->min_cells};
    struct afe_inputs pins = {.die_millicelsius = 25000};
    pins.stack_mv = pins.terminal_mv = 3300 * config.n_cells;
    for (int i = 0; i < AFE_MAX_CELLS; i++) {
        pins.cell_uv[i] = 3300000;
        pins.thermistor_deciohm[i % AFE_MAX_THERMISTORS] = 100000;
    }
    require(chip->state_size <= sizeof board.chip_state);
    chip->power_on((struct afe *)board.chip_state, &config, &pins, 0);
}

void board_boot(void)
{
    memset(&board.bms, 0, sizeof board.bms);
    board.watchdog_ns = 0;
    bms_start(&board.bms);
}

/* A board that goes to sleep is started afresh too. */
static void run_once(void (*work)(struct bms *))
{
    if (setjmp(board_interrupted) == 0) {
        work(&board.bms);
    } else {
        board_boot();
    }
}

void board_run_ticks(int n_ticks)
{
    while (n_ticks-- > 0) {
        run_once(bms_tick);
    }
}

void board_serve(void (*module)(struct bms *), int n_ticks)
{
    while (n_ticks-- > 0) {
        hal_watchdog_feed();
        hal_delay_ms(BMS_TICK_MS);
        board.bms.state.now_ms = hal_millis();
        run_once(module);
    }
}

static const char *read_page(const char *name)
{
    char relative[64];
    char *page = NULL;
    size_t size = 0;
    snprintf(relative, sizeof relative, "pages/%s", name);
    FILE *file = fopen(work_path(relative), "r");
    require(file != NULL && getdelim(&page, &size, '\0', file) > 0);
    fclose(file);
    return page;
}

void board_resume(const char *name)
{
    static struct {
        const char *name;
        struct board board;
    } saved[MAX_BOARDS];
    size_t i = 0;
    while (saved[i].name != NULL && strcmp(saved[i].name, name) != 0) {
        require(++i < MAX_BOARDS);
    }
    if (saved[i].name == NULL) {
        board_assemble(read_page(name));
        board_boot();
        board_run_ticks(WARM_UP_TICKS);
        require(board.bms.state.flags[GROUP_FAULT] == 0);
        saved[i].name = name;
        memcpy(&saved[i].board, &board, sizeof board);
    }
    memcpy(&board, &saved[i].board, sizeof board);
}
