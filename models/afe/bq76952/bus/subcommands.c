/* Every subcommand: its time, who may use it, and what it does. */
#include "models/afe/bq76952/bus/bus.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"
#include "models/afe/bq76952/protect/protect.h"

#define FORCE_FAIL_FIRST_CODE 0x2857
#define OTP_LOCKED            0x20

static bool is_second_in_a_row(const struct bq *bq)
{
    return bq_code_follows(bq, bq->transfer.code);
}

static void deepsleep(struct bq *bq)
{
    if (is_second_in_a_row(bq)) {
        bq_power_request_deepsleep(bq);
    }
}

static void shut_down(struct bq *bq)
{
    const bool sealed = bq->access == ACCESS_SEALED;
    if (is_second_in_a_row(bq) && !sealed) {
        bq_shutdown_now(bq);
    } else if (is_second_in_a_row(bq) || !sealed) {
        bq_shutdown_begin(bq);
    }
}

static void reset(struct bq *bq)
{
    bq_power_reset(bq, bq->assume.reset_ns);
}

static void update_fets(struct bq *bq)
{
    bq_fets_update(bq, !bq->assume.host_turn_on_waits_for_tick && bq_has_measured(bq));
}

static void toggle(struct bq *bq)
{
    bq_fets_set_manufacturing(bq, (uint16_t)(bq->manufacturing ^ bq_argument(bq)));
    update_fets(bq);
}

/* Drivers send FET_ENABLE once, inside CONFIG_UPDATE, and rely on it through later visits to that
 * mode, each of which loads Mfg Status Init. */
static void toggle_enable(struct bq *bq)
{
    toggle(bq);
    if (bq->power.mode == MODE_CONFIG && bq->assume.config_update_stores_fet_enable) {
        const unsigned bit = bq_argument(bq);
        const unsigned others = bq->stored[DM_MFG_STATUS_INIT - DM_START] & ~bit;
        const uint8_t init = (uint8_t)(others | (bq->manufacturing & bit));
        bq_memory_write(bq, DM_MFG_STATUS_INIT, &init, 1);
    }
}

static void toggle_test(struct bq *bq)
{
    if ((bq->manufacturing & MFG_FET_EN) == 0) {
        toggle(bq);
    } else {
        bq_note_code(bq, "was ignored: it works only in FET test mode, and FET_EN is set");
    }
}

static void toggle_fuse(struct bq *bq)
{
    bq->power.fuse = !bq->power.fuse;
}

static void seal(struct bq *bq)
{
    bq->access = ACCESS_SEALED;
    bq_power_load_manufacturing_status(bq);
    update_fets(bq);
}

static void set_host_block(struct bq *bq, unsigned kept, unsigned blocked)
{
    struct bq_fets *fets = &bq->fets;
    if (!bq_option(bq, DM_FET_OPTIONS, OPTION_HOST_CONTROL)) {
        bq_note_code(bq, "was ignored: HOST_FET_EN is clear in FET Options");
        return;
    }
    fets->host_off = (uint8_t)((fets->host_off & kept) | blocked);
    for (unsigned side = 0; side < 2; side++) {
        if ((blocked & (side == 0 ? FETS_CHARGE : FETS_DISCHARGE)) != 0) {
            fets->blocked_by[side] = (uint8_t)bq->transfer.code;
        }
    }
    update_fets(bq);
}

/* TI advises against switching one side alone while that side's pin stands for its FET. */
static void check_fet_pins(struct bq *bq, unsigned fets)
{
    if (((fets & FETS_CHARGE) != 0 && bq_pin_is(bq, PIN_DCHG, PIN_SPECIAL)) ||
        ((fets & FETS_DISCHARGE) != 0 && bq_pin_is(bq, PIN_DDSG, PIN_SPECIAL))) {
        afe_warn(&bq->afe, AFE_WARN_FET_COMMAND_WITH_PINS);
    }
}

static void block_fets(struct bq *bq)
{
    if (bq_argument(bq) != FETS_ALL) {
        check_fet_pins(bq, bq_argument(bq));
    }
    set_host_block(bq, FETS_ALL, bq_argument(bq));
}

static void unblock_fets(struct bq *bq)
{
    set_host_block(bq, 0, 0);
}

static void write_fet_control(struct bq *bq, const uint8_t *data)
{
    check_fet_pins(bq, FETS_ALL);
    set_host_block(bq, 0, bq_fet_control_order(data[0]));
}

static void allow_sleep(struct bq *bq)
{
    bq->power.sleep_enabled = bq_argument(bq) != 0;
    if (!bq->power.sleep_enabled) {
        bq_sleep_wake(bq);
    }
}

static void release_latch(struct bq *bq)
{
    bq_latches_release(bq, (enum bq_latch_id)bq_argument(bq));
}

static void restart_load_detect(struct bq *bq)
{
    bq->protection.load_detect_s = 0;
}

static void force_load_detect(struct bq *bq)
{
    bq->protection.load_detect_forced = bq_argument(bq) != 0;
}

/* The code's low digit is the pin, and the next one the level. */
static void drive_pin(struct bq *bq)
{
    const unsigned pin = 1U << (bq->transfer.code & 0x0FU);
    const unsigned others = bq->alarms.output_high & ~pin;
    bq->alarms.output_high = (uint16_t)((bq->transfer.code & 0x10) != 0 ? others | pin : others);
    bq_outputs_update(bq);
}

static void force_fail(struct bq *bq)
{
    if (bq_code_follows(bq, FORCE_FAIL_FIRST_CODE)) {
        bq_permanent_force(bq);
    }
}

static void swap_to(struct bq *bq)
{
    bq_bus_select(bq, (uint8_t)bq_argument(bq));
}

static void write_keys(struct bq *bq, const uint8_t *data)
{
    for (unsigned i = 0; i < 8; i++) {
        bq_memory_write(bq, DM_UNSEAL_KEYS + i, &data[i ^ 1], 1);
    }
}

static void write_manufacturer_data(struct bq *bq, const uint8_t *data)
{
    if (bq->access != ACCESS_FULL) {
        bq_note_code(bq, "was not stored: that needs full access");
        return;
    }
    for (size_t i = 0; i < BQ_BUFFER_SIZE; i++) {
        bq->manufacturer_data[i] = data[i];
    }
}

static void write_balancing(struct bq *bq, const uint8_t *data)
{
    bq_balance_request(bq, afe_get16(data));
}

static void write_balancing_level(struct bq *bq, const uint8_t *data)
{
    bq_balance_request_above(bq, (int16_t)afe_get16(data));
}

#define SEALED   ACCESS_SEALED
#define UNSEALED ACCESS_UNSEALED

/* Sorted by code. A constant is a reply's first word, and the rest of that reply is 0. */
static const struct bq_subcommand subcommands[] = {
    {0x0001, 400, SEALED, .size = 2, .constant = 0x7695}, /* DEVICE_NUMBER */
    {0x0002, 400, SEALED, .size = 6, .constant = 0x9576}, /* FW_VERSION, big endian */
    {0x0003, 400, SEALED, .size = 2},                     /* HW_VERSION */
    {0x0004, 8500, SEALED, .size = 2},                    /* IROM_SIG */
    {0x0005, 450, SEALED, .size = 2, .read = bq_report_signature},
    {0x0007, BQ_UNTIMED, SEALED, .size = 2, .read = bq_report_previous_code},
    {0x0009, 650, SEALED, .size = 2}, /* DROM_SIG */
    {0x000E, 500, SEALED, .act = bq_power_exit_deepsleep},
    {0x000F, 500, SEALED, .act = deepsleep},
    {0x0010, 500, SEALED, .act = shut_down},
    {0x0012, BQ_UNTIMED, UNSEALED, .act = reset},
    {0x001C, 550, UNSEALED, .act = toggle_test, .argument = MFG_PDSG_TEST},
    {0x001D, 500, UNSEALED, .act = toggle_fuse},
    {0x001E, 900, UNSEALED, .act = toggle_test, .argument = MFG_PCHG_TEST},
    {0x001F, 550, UNSEALED, .act = toggle_test, .argument = MFG_CHG_TEST},
    {0x0020, 550, UNSEALED, .act = toggle_test, .argument = MFG_DSG_TEST},
    {0x0022, 500, UNSEALED, .act = toggle_enable, .argument = MFG_FET_EN},
    {0x0024, 500, UNSEALED, .act = toggle_enable, .argument = MFG_PF_EN},
    {0x0030, 500, UNSEALED, .act = seal},
    {0x0035, BQ_UNTIMED, ACCESS_FULL, .size = 8, .read = bq_report_keys, .write = write_keys},
    {0x0053, 500, SEALED, .size = 5, .read = bq_report_permanent},
    {0x0057, 605, SEALED, .size = 2, .read = bq_report_manufacturing},
    {0x0070, 660, SEALED, .size = 32, .read = bq_report_manufacturer_data,
     .write = write_manufacturer_data},
    {0x0071, 660, SEALED, .size = 32, .read = bq_report_cell_counts, .argument = 0},
    {0x0072, 660, SEALED, .size = 32, .read = bq_report_cell_counts, .argument = 4},
    {0x0073, 660, SEALED, .size = 32, .read = bq_report_cell_counts, .argument = 8},
    {0x0074, 660, SEALED, .size = 32, .read = bq_report_cell_counts, .argument = 12},
    {0x0075, 660, SEALED, .size = 32, .read = bq_report_summary},
    {0x0076, 660, SEALED, .size = 32, .read = bq_report_charge},
    {0x0077, 660, SEALED, .size = 32, .read = bq_report_upper_pins},
    {0x0080, 660, SEALED, .size = 32, .read = bq_report_snapshot, .argument = TIMER_CUV},
    {0x0081, 660, SEALED, .size = 32, .read = bq_report_snapshot, .argument = TIMER_COV},
    {0x0082, 600, SEALED, .act = bq_current_reset_charge},
    {0x0083, 560, SEALED, .size = 2, .read = bq_report_balancing, .write = write_balancing},
    {0x0084, 480, SEALED, .size = 2, .write = write_balancing_level},
    {0x0085, 575, SEALED, .size = 2, .read = bq_report_balancing_time},
    {0x0086, 575, SEALED, .size = 32, .read = bq_report_balancing_totals, .argument = 0},
    {0x0087, 575, SEALED, .size = 32, .read = bq_report_balancing_totals, .argument = 8},
    {0x008A, 500, SEALED, .act = bq_protections_recover_precharge},
    {0x0090, 2000, UNSEALED, .act = bq_power_enter_config},
    {0x0092, 1000, SEALED, .act = bq_power_exit_config},
    {0x0093, 550, SEALED, .act = block_fets, .argument = FETS_DISCHARGE},
    {0x0094, 550, SEALED, .act = block_fets, .argument = FETS_CHARGE},
    {0x0095, 550, SEALED, .act = block_fets, .argument = FETS_ALL},
    {0x0096, 500, SEALED, .act = unblock_fets},
    {0x0097, 495, SEALED, .size = 1, .write = write_fet_control},
    {0x0098, 450, SEALED, .size = 1}, /* REG12_CONTROL: the regulators feed nothing here */
    {0x0099, 500, SEALED, .act = allow_sleep, .argument = 1},
    {0x009A, 500, SEALED, .act = allow_sleep, .argument = 0},
    {0x009B, 500, SEALED, .act = release_latch, .argument = LATCH_OCD},
    {0x009C, 500, SEALED, .act = release_latch, .argument = LATCH_SCD},
    {0x009D, 500, SEALED, .act = restart_load_detect},
    {0x009E, 500, SEALED, .act = force_load_detect, .argument = 1},
    {0x009F, 500, SEALED, .act = force_load_detect, .argument = 0},
    {0x00A0, 580, UNSEALED, .size = 3, .constant = OTP_LOCKED},        /* OTP_WR_CHECK */
    {0x00A1, BQ_UNTIMED, UNSEALED, .size = 3, .constant = OTP_LOCKED}, /* OTP_WRITE */
    {0x2800, 500, SEALED, .act = drive_pin},
    {0x2801, 500, SEALED, .act = drive_pin},
    {0x2802, 500, SEALED, .act = drive_pin},
    {0x2806, 500, SEALED, .act = drive_pin},
    {0x2807, 500, SEALED, .act = drive_pin},
    {0x2808, 500, SEALED, .act = drive_pin},
    {0x2810, 500, SEALED, .act = drive_pin},
    {0x2811, 500, SEALED, .act = drive_pin},
    {0x2812, 500, SEALED, .act = drive_pin},
    {0x2816, 500, SEALED, .act = drive_pin},
    {0x2817, 500, SEALED, .act = drive_pin},
    {0x2818, 500, SEALED, .act = drive_pin},
    {FORCE_FAIL_FIRST_CODE, 500, SEALED, .size = 0},
    {0x29A3, 800, SEALED, .act = force_fail},
    {0x29BC, 500, UNSEALED, .act = bq_bus_select_stored},
    {0x29E7, 500, UNSEALED, .act = swap_to, .argument = COMM_I2C},
    {0x7C35, 500, UNSEALED, .act = swap_to, .argument = COMM_SPI_CRC},
    {0x7C40, 500, UNSEALED, .act = swap_to, .argument = COMM_HDQ},
    {0xF081, 630, UNSEALED, .size = 12, .read = bq_report_calibration},
    {0xF090, BQ_UNTIMED, UNSEALED, .size = 0}, /* CAL_CUV: the comparators are exact already */
    {0xF091, BQ_UNTIMED, UNSEALED, .size = 0}, /* CAL_COV */
};

const struct bq_subcommand *bq_subcommand_find(enum bq_access access, uint16_t code)
{
    const struct bq_subcommand *row = subcommands;
    for (size_t n = AFE_COUNT(subcommands); n > 1; n -= n / 2) {
        row += row[n / 2].code <= code ? n / 2 : 0;
    }
    return row->code == code && access <= row->needs ? row : NULL;
}
