/* PACE Modbus 1.3: one run of holding registers. */
#include "firmware/host/maps/pace.h"
#include "firmware/bms.h"
#include "firmware/host/maps/figures.h"
#include "firmware/host/maps/flags.h"
#include "firmware/host/maps/registers.h"
#include "firmware/host/maps/slots.h"

enum { FIRST_SLOT = 60, VERSION = 150, BOARD_SERIAL = 160, PACK_SERIAL = 170, N_REGISTERS = 180 };
#define TEXT_SIZE 20U

/* clang-format off */
/* Registers 9 to 11, each low byte first. */
static const struct flag_bit flags[] = {
    WARNING(0, 0, CELL_OVERVOLTAGE),             WARNING(0, 1, CELL_UNDERVOLTAGE),
    WARNING(0, 2, PACK_OVERVOLTAGE),             WARNING(0, 3, PACK_UNDERVOLTAGE),
    WARNING(0, 4, CHARGE_OVERCURRENT),           WARNING(0, 5, DISCHARGE_OVERCURRENT),
    WARNING(1, 0, CHARGE_OVERTEMPERATURE),       WARNING(1, 1, DISCHARGE_OVERTEMPERATURE),
    WARNING(1, 2, CHARGE_UNDERTEMPERATURE),      WARNING(1, 3, DISCHARGE_UNDERTEMPERATURE),
    WARNING(1, 4, AMBIENT_OVERTEMPERATURE),      WARNING(1, 5, AMBIENT_UNDERTEMPERATURE),
    WARNING(1, 6, FET_OVERTEMPERATURE),          WARNING(1, 7, LOW_SOC),
    PROTECTION(2, 0, CELL_OVERVOLTAGE),          PROTECTION(2, 1, CELL_UNDERVOLTAGE),
    PROTECTION(2, 2, PACK_OVERVOLTAGE),          PROTECTION(2, 3, PACK_UNDERVOLTAGE),
    PROTECTION(2, 4, CHARGE_OVERCURRENT),        PROTECTION(2, 5, DISCHARGE_OVERCURRENT),
    PROTECTION(2, 4, CHARGE_OVERCURRENT_2),      PROTECTION(2, 5, DISCHARGE_OVERCURRENT_2),
    PROTECTION(2, 6, SHORT_CIRCUIT),
    PROTECTION(3, 0, CHARGE_OVERTEMPERATURE),    PROTECTION(3, 1, DISCHARGE_OVERTEMPERATURE),
    PROTECTION(3, 2, CHARGE_UNDERTEMPERATURE),   PROTECTION(3, 3, DISCHARGE_UNDERTEMPERATURE),
    PROTECTION(3, 4, FET_OVERTEMPERATURE),       PROTECTION(3, 5, AMBIENT_OVERTEMPERATURE),
    PROTECTION(3, 6, AMBIENT_UNDERTEMPERATURE),
    FAULTY(4, 0, CHARGE_FET),                    FAULTY(4, 1, DISCHARGE_FET),
    FAULTY(4, 2, NTC),                           FAULTY(4, 4, CELL_SENSE),
    PROTECTION(4, 4, CELL_DIFFERENCE),           FAULTY(4, 5, AFE),
    FAULTY(4, 5, CURRENT_SENSOR),
    STATUS(5, 0, CHARGING),                      STATUS(5, 1, DISCHARGING),
    STATUS(5, 2, CHARGE_FET),                    STATUS(5, 3, DISCHARGE_FET),
    STATUS(5, 4, LIMITER),                       STATUS(5, 7, HEATER),
};

#define THREE(rule, unit) {ALARM(rule, trip), unit, WITH_RELEASE}, \
    {PROTECT(rule, trip), unit, SETTING}, {PROTECT(rule, release), unit, SETTING}
#define VOLTAGE(rule) THREE(rule, X1), {PROTECT(rule, delay_us), X100000, SETTING}
#define TIMED(rule, unit) \
    {PROTECT(rule, trip), X1000, SETTING}, {PROTECT(rule, delay_us), unit, SETTING}
#define CURRENT(rule) {ALARM(rule, trip), X1000, WITH_RELEASE}, TIMED(rule, X100000)

static const struct slot slots[] = {
    /*  60 */ VOLTAGE(PACK_OVERVOLTAGE), VOLTAGE(CELL_OVERVOLTAGE),
    /*  68 */ VOLTAGE(PACK_UNDERVOLTAGE), VOLTAGE(CELL_UNDERVOLTAGE),
    /*  76 */ CURRENT(CHARGE_OVERCURRENT), CURRENT(DISCHARGE_OVERCURRENT),
    /*  82 */ TIMED(DISCHARGE_OVERCURRENT_2, X25000),
    /*  84 */ THREE(CHARGE_OVERTEMPERATURE, SIGNED_X1), THREE(DISCHARGE_OVERTEMPERATURE, SIGNED_X1),
    /*  90 */ THREE(CHARGE_UNDERTEMPERATURE, SIGNED_X1),
    /*  93 */ THREE(DISCHARGE_UNDERTEMPERATURE, SIGNED_X1),
    /*  96 */ THREE(FET_OVERTEMPERATURE, SIGNED_X1), THREE(AMBIENT_OVERTEMPERATURE, SIGNED_X1),
    /* 102 */ THREE(AMBIENT_UNDERTEMPERATURE, SIGNED_X1),
    /* 105 */ {PLACE(balance.from_mv), X1, SETTING}, {PLACE(balance.start_mv), X1, SETTING},
    /* 107 */ {PLACE(gauge.full_mv), X1, SETTING}, {PLACE(gauge.full_ma), X1, SETTING},
    /* 109 */ {PLACE(sleep.cell_mv), X1, SETTING}, {PLACE(sleep.idle_ms), X60000, SETTING},
    /* 111 */ {PROTECT(SHORT_CIRCUIT, delay_us), X25, SETTING},
    /* 112 */ {ALARM(LOW_SOC, trip), X10, WITH_RELEASE},
    /* 113 */ TIMED(CHARGE_OVERCURRENT_2, X25000),
};
/* clang-format on */
_Static_assert(FIRST_SLOT + LENGTH(slots) == 115 && KEPT_PACE + LENGTH(slots) <= KEPT_NAME,
               "a slot for each register");

static const struct slot_list list = {slots, KEPT_PACE};

void pace_put_measurements(uint8_t *at, const struct snapshot *now, const struct demands *demands)
{
    uint8_t bits[6] = {0};
    flags_put(bits, flags, LENGTH(flags), now);
    at = put_unsigned(put_signed(at, now->current_ma, 10), now->pack_mv, 10);
    at = put_unsigned(put_unsigned(at, now->soc_permille, 10), now->soh_permille, 10);
    at = put_unsigned(put_unsigned(at, now->remaining_mah, 10), now->full_mah, 10);
    at = put_zeros(put_unsigned(put_unsigned(at, now->rated_mah, 10), now->cycles, 1), 2);
    for (size_t i = 0; i < sizeof bits; i++) {
        at = put8(at, bits[i ^ 1]);
    }
    at = put_zeros(put16(at, now->balancing_cells), 4);
    at = put_cell_ntcs(put_cells(at, now, REPORTED_CELLS), now, 0);
    at = put_signed(put_signed(at, now->ntc_decic[NTC_FET], 1), now->ntc_decic[NTC_AMBIENT], 1);
    at = put_unsigned(put_unsigned(at, demands->charge_mv, 100), demands->charge_ma, 100);
    put_unsigned(at, demands->discharge_ma, 100);
}

static void read_all(struct bms *bms, const struct snapshot *now, uint8_t *bytes)
{
    const struct kept *kept = &bms->services.parameters.kept;
    const struct demands demands = demands_of(bms);
    pace_put_measurements(bytes, now, &demands);
    for (size_t i = 0; i < LENGTH(slots); i++) {
        put16(bytes + 2 * (FIRST_SLOT + i), slot_get(&list, i, &bms->settings, kept));
    }
    uint8_t *at = put_text(bytes + 2 * VERSION, "PACKSIM", TEXT_SIZE - 4, ' ');
    at = put8(put8(put8(put8(at, 'V'), '0' + VERSION_MAJOR), '.'), '0' + VERSION_MINOR);
    at = kept_text_get(at, kept, KEPT_BOARD_SERIAL, TEXT_SIZE, DEFAULT_SERIAL, ' ');
    kept_text_get(at, kept, KEPT_PACK_SERIAL, TEXT_SIZE, DEFAULT_SERIAL, ' ');
}

static enum exception write_some(struct bms *bms, const uint8_t *bytes, size_t first, size_t count)
{
    struct draft *draft = draft_open(bms);
    if (first >= BOARD_SERIAL) {
        kept_text_set(&draft->kept, KEPT_BOARD_SERIAL, bytes + 2 * BOARD_SERIAL, TEXT_SIZE);
        kept_text_set(&draft->kept, KEPT_PACK_SERIAL, bytes + 2 * PACK_SERIAL, TEXT_SIZE);
        return draft_commit(bms) ? MODBUS_OK : MODBUS_VALUE;
    }
    if (first < FIRST_SLOT || first + count > FIRST_SLOT + LENGTH(slots)) {
        return MODBUS_ADDRESS;
    }
    for (size_t i = first; i < first + count; i++) {
        if (!slot_set(&list, i - FIRST_SLOT, bms, get16(bytes + 2 * i))) {
            return MODBUS_VALUE;
        }
    }
    return draft_commit(bms) ? MODBUS_OK : MODBUS_VALUE;
}

static uint8_t serve(struct bms *bms, const struct message *request, struct message *reply)
{
    static const struct block all = {0, N_REGISTERS, READ_HOLDING, read_all, write_some};
    _Static_assert(2 * N_REGISTERS <= BLOCK_SIZE, "the block fits");
    return (uint8_t)registers_serve(bms, &all, 1, request, reply);
}

const struct protocol pace_protocol = {"pace", &modbus_framing, &pace_ranges, serve};
