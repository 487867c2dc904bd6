#include "hil/link/messages.h"

#include <string.h>

#define CELL_LIMIT_UV 0x7FFFFF
#define COUNT(array)  (sizeof(array) / sizeof((array)[0]))

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the structs are the wire format");
_Static_assert(AFE_WARNINGS <= COUNT(((struct link_stats *)0)->warnings), "too many warnings");

/* Sizes are spelt out so that a change of layout, here or in afe.h, asks for a new LINK_VERSION. */
#define SIZE(type, bytes) _Static_assert(sizeof(struct type) == (bytes), "raise LINK_VERSION")
SIZE(link_header, LINK_HEADER_SIZE);
SIZE(link_identity, 176);
SIZE(link_config, 336);
SIZE(link_afe_option, 176);
_Static_assert(offsetof(struct link_set, cells) == 252, "raise LINK_VERSION");
SIZE(link_clock, 24);
SIZE(link_edge, 24);
SIZE(link_bleed, 32);
SIZE(link_transaction, 288);
SIZE(link_warning, 16);
SIZE(link_stats, 168);
SIZE(link_halted, 16);

size_t link_set_size(size_t n_cells)
{
    return offsetof(struct link_set, cells) + n_cells * LINK_CELL_SIZE;
}

void link_set_put_cell(struct link_set *set, size_t cell, int32_t cell_uv)
{
    const int32_t below_limit = cell_uv < CELL_LIMIT_UV ? cell_uv : CELL_LIMIT_UV;
    const int32_t value = below_limit > -CELL_LIMIT_UV ? below_limit : -CELL_LIMIT_UV;
    memcpy(&set->cells[cell * LINK_CELL_SIZE], &value, LINK_CELL_SIZE);
}

void link_set_get_cells(const struct link_set *set, int32_t *cell_uv, size_t n_cells)
{
    const uint8_t *bytes = set->cells;
    for (size_t i = 0; i < n_cells; i++, bytes += LINK_CELL_SIZE) {
        cell_uv[i] = (int8_t)bytes[2] * 65536 + (bytes[1] << 8 | bytes[0]);
    }
}

size_t link_transaction_size(const struct link_transaction *transaction)
{
    return offsetof(struct link_transaction, bytes) + transaction->sent_len +
           transaction->received_len;
}

static bool has_its_bytes(const struct link_reader *reader)
{
    const struct link_transaction *transaction = (const void *)reader->payload;
    return reader->header.len >= offsetof(struct link_transaction, bytes) &&
           reader->header.len <= sizeof *transaction &&
           reader->header.len == link_transaction_size(transaction);
}

static bool has_its_length(const struct link_reader *reader)
{
    static const struct {
        uint8_t type;
        uint16_t size;
    } fixed[] = {
        {LINK_RUN, sizeof(struct link_run)},
        {LINK_CLOCK, sizeof(struct link_clock)},
        {LINK_EDGE, sizeof(struct link_edge)},
        {LINK_HELLO, sizeof(struct link_hello)},
        {LINK_CONFIGURE, sizeof(struct link_config)},
        {LINK_OPTION, sizeof(struct link_afe_option)},
        {LINK_QUERY, 0},
        {LINK_RELEASE, 0},
        {LINK_IDENTITY, sizeof(struct link_identity)},
        {LINK_VERDICT, sizeof(struct link_verdict)},
        {LINK_BLEED, sizeof(struct link_bleed)},
        {LINK_WARNING, sizeof(struct link_warning)},
        {LINK_STATS, sizeof(struct link_stats)},
        {LINK_HALTED, sizeof(struct link_halted)},
    };
    const struct link_header *header = &reader->header;
    if (header->type == LINK_SET) {
        return header->len >= link_set_size(0) && header->len <= sizeof(struct link_set);
    }
    for (size_t i = 0; i < COUNT(fixed); i++) {
        if (fixed[i].type == header->type) {
            return header->len == fixed[i].size;
        }
    }
    return header->type == LINK_TRANSACTION && has_its_bytes(reader);
}

static bool is_a_time(int64_t time_ns)
{
    return time_ns > -LINK_END_OF_TIME && time_ns < LINK_END_OF_TIME;
}

/* Both ends add and subtract times. */
static bool has_sound_times(const struct link_reader *reader)
{
    const int64_t *times_ns = (const void *)reader->payload;
    switch (reader->header.type) {
    case LINK_SET:
    case LINK_CLOCK:
    case LINK_EDGE:
    case LINK_BLEED:
        return is_a_time(times_ns[0]);
    case LINK_TRANSACTION:
        return is_a_time(times_ns[0]) && is_a_time(times_ns[1]);
    default:
        return true;
    }
}

bool link_is_well_formed(const struct link_reader *reader)
{
    return has_its_length(reader) && has_sound_times(reader);
}

const char *link_refusal_text(uint32_t refusal)
{
    static const char *const texts[LINK_REFUSALS] = {
        [LINK_ACCEPTED] = "accepted",
        [LINK_NO_SUCH_CHIP] = "the dongle does not emulate this chip",
        [LINK_BAD_CELL_COUNT] = "the chip cannot measure this number of cells",
        [LINK_BAD_TIMING] = "reports must be 250 us or more apart, and silence longer than that",
        [LINK_NO_LOCK_STEP] = "a real dongle's clock cannot run in lock-step",
        [LINK_TOO_MANY_PINS] = "the pin map is too long",
        [LINK_BAD_GPIO] = "the dongle has no such GPIO, or keeps it for itself",
        [LINK_GPIO_TWICE] = "a GPIO is given two signals",
        [LINK_BAD_SIGNAL] = "the chip has no such signal, or the pin cannot take these options",
        [LINK_SIGNAL_TWICE] = "a signal is given two GPIOs",
        [LINK_BUS_PIN_MISSING] = "a line of the chip's bus has no GPIO",
        [LINK_GATE_UNWIRED] = "a gate depends on a board pin that has no GPIO",
        [LINK_NO_SUCH_OPTION] = "the dongle's emulator has no such option",
        [LINK_BAD_OPTION_VALUE] = "the dongle's emulator cannot take this value",
        [LINK_OPTION_OUT_OF_TURN] =
            "an option must come between the configuration and the first set",
    };
    return refusal < LINK_REFUSALS ? texts[refusal] : "unknown refusal";
}

const char *link_cause_text(uint32_t cause)
{
    static const char *const texts[LINK_CAUSES] = {
        [LINK_PC_SILENT] = "the PC went silent",
        [LINK_PC_LATE] = "the PC fell behind the dongle's clock",
        [LINK_BAD_FRAME] = "a frame from the PC was damaged or lost",
        [LINK_BAD_MESSAGE] = "the PC sent a message that does not fit the case",
        [LINK_SETS_OVERFLOWED] = "the PC sent too many sets ahead of their time",
        [LINK_REPORTS_OVERFLOWED] = "the PC did not read the dongle's reports in time",
        [LINK_EDGES_OVERFLOWED] = "the board's pins changed faster than the dongle can record",
        [LINK_BUS_OVERFLOWED] = "the board's bus traffic came faster than the dongle can take it",
        [LINK_BUS_UNDERRUN] = "bus underrun: the dongle's reply was not ready in time",
        [LINK_USB_LOST] = "the USB connection was reset",
        [LINK_REOPENED] = "another program opened the dongle",
        [LINK_NOT_CONFIGURED] = "the dongle has no case; it may have restarted",
        [LINK_NOT_HELD] = "the board went on talking while held in reset; check that wire",
    };
    return cause < LINK_CAUSES ? texts[cause] : "unknown cause";
}
