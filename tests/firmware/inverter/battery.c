/* The example, and replies as text. */
#include "tests/firmware/inverter/battery.h"

#include <string.h>

struct report example_report(void)
{
    rig_power_on(v2_board);
    struct snapshot now = {
        .clock_s = 1709251198, /* 2024-02-29 23:59:58 */
        .flags[GROUP_STATUS] =
            BIT(STATUS_CHARGE_FET) | BIT(STATUS_DISCHARGE_FET) | BIT(STATUS_DISCHARGING),
        .current_ma = -12300,
        .pack_mv = 52830,
        .terminal_mv = 52810,
        .remaining_mah = 172760,
        .full_mah = 280000,
        .rated_mah = 300000,
        .soc_permille = 617,
        .soh_permille = 930,
        .cycles = 291,
        .n_cells = 16,
        .n_cell_ntcs = 4,
        .ntc_decic = {210, 245, -35, 220, [NTC_AMBIENT] = 190, [NTC_FET] = 310},
    };
    for (int cell = 0; cell < REPORTED_CELLS; cell++) {
        now.cell_mv[cell] = cell == 2 ? 3345 : cell == 8 ? 3270 : 3301;
    }
    struct report report = {.settings = &rig.bms.settings};
    summary_from_snapshot(&now, &(struct demands){56800, 46400, 100000, 150000}, &report.summary);
    memcpy(report.serial, "0123456789ABCDEF", sizeof report.serial);
    return report;
}

const char *burst_of(enum can_choice choice, const struct summary *summary)
{
    const char *text = "";
    struct hal_can_frame frame;
    for (size_t i = 0; can_frame_at(choice, i, summary, &frame); i++) {
        text = test_format("%s%03X#%s ", text, frame.id, hex(frame.data, frame.len));
    }
    return text;
}

const char *frame_of(enum can_choice choice, uint16_t id, const struct summary *summary)
{
    const char *found = strstr(burst_of(choice, summary), test_format("%03X#", id));
    ck_assert_ptr_nonnull(found);
    return test_format("%.16s", found + 4);
}

static struct message message_of(int command, const uint8_t *data, size_t len)
{
    struct message message = {2, (uint8_t)command, 0, len, {0}};
    memcpy(message.data, data, len);
    return message;
}

const char *pylon_reply(const struct report *report, int command, const char *info)
{
    const struct bytes data = unhex(info);
    const struct message request = message_of(command, data.at, data.len);
    struct message reply = {0};
    const enum rtn rtn = pylon_serve(report, &request, &reply);
    return test_format("%02X%s", rtn, hex(reply.data, reply.len));
}

const char *modbus_reply(const struct report *report, const char *request)
{
    const struct bytes data = unhex(request);
    const struct message message = message_of(data.at[0], data.at + 1, data.len - 1);
    struct message reply = {0};
    const uint8_t exception = modbus_serve(report, &message, &reply);
    return exception != 0 ? test_format("%02X%02X", data.at[0] | 0x80, exception)
                          : test_format("%02X%s", data.at[0], hex(reply.data, reply.len));
}

const char *bytes_of(const char *text, int first, int count)
{
    ck_assert_int_ge((int)strlen(text), 2 * (first + count));
    return test_format("%.*s", 2 * count, text + (ptrdiff_t)2 * first);
}

void plug_inverter_in(const char *lines)
{
    rig_power_on(test_format("%s%s", lines, v2_board));
    rig.uart = HAL_UART_INVERTER;
    rig_restart();
}
