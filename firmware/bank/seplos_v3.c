/* Seplos V3: the three blocks that describe a pack. Each reply starts with its count of bytes. */
#include "firmware/host/maps/seplos_v3/seplos_v3.h"

#include "firmware/bank/dialects.h"
#include "firmware/host/maps/slots.h"

#define WRITE_REGISTERS 0x10U

static int32_t word(const uint8_t *data, size_t index)
{
    return get16(data + 1 + 2 * index);
}

static void read_pia(const uint8_t *data, struct pack_report *report)
{
    *report = (struct pack_report){
        .now = {.pack_mv = 10 * word(data, 0x0),
                .current_ma = 10 * (int16_t)word(data, 0x1),
                .remaining_mah = 10 * word(data, 0x2),
                .full_mah = 10 * word(data, 0x3),
                .soc_permille = word(data, 0x5),
                .soh_permille = word(data, 0x6),
                .cycles = word(data, 0x7)},
        .discharged_centiah = 1000U * (uint32_t)word(data, 0x4),
        .limits = {.discharge_ma = 1000 * word(data, 0xF), .charge_ma = 1000 * word(data, 0x10)},
    };
}

static void read_pib(const uint8_t *data, struct pack_report *report)
{
    struct snapshot *now = &report->now;
    for (size_t cell = 0; cell < REPORTED_CELLS; cell++) {
        now->cell_mv[cell] = word(data, cell);
    }
    for (size_t ntc = 0; ntc < V3_N_SENSORS; ntc++) {
        now->ntc_decic[ntc] = word(data, 0x10 + ntc) - ZERO_C_DK;
    }
    now->ntc_decic[NTC_AMBIENT] = word(data, 0x18) - ZERO_C_DK;
    now->ntc_decic[NTC_FET] = word(data, 0x19) - ZERO_C_DK;
}

static void read_pic(const uint8_t *data, struct pack_report *report)
{
    v3_get_flags(data + 1 + 8, &report->now);
}

static void sum_up(struct pack_report *report, const struct settings *settings,
                   struct summary *summary)
{
    struct snapshot *now = &report->now;
    now->n_cells = lesser(settings->n_cells, REPORTED_CELLS);
    now->n_cell_ntcs = lesser(settings->ntc.count, V3_N_SENSORS);
    now->rated_mah = settings->capacity_mah;
    summary_from_snapshot(now, &report->limits, summary);
    summary->discharged_centiah = report->discharged_centiah;
}

static const struct pack_poll polls[] = {
    {{READ_INPUT, 4, {0x10, 0x00, 0, 18}}, 1 + 2 * 18, read_pia},
    {{READ_INPUT, 4, {0x11, 0x00, 0, 26}}, 1 + 2 * 26, read_pib},
    {{READ_COILS, 4, {0x12, 0x00, 0, 144}}, 1 + 144 / 8, read_pic},
};

/* The maker's frame for switching on is not published, so that one is ours. */
const struct dialect seplos_v3_dialect = {
    .protocol = &seplos_v3_protocol,
    .polls = polls,
    .n_polls = LENGTH(polls),
    .sum_up = sum_up,
    .on = {MODBUS_EXTENSION, 2, {1, 'W'}},
    .off = {WRITE_REGISTERS, 7, {0x15, 0x17, 0, 1, 2, 0x55, 0xAA}},
    .off_in_turn = true,
};
