/* The configuration groups: the reference, GPIOs, bleed switches and the discharge timer. */
#include "models/afe/ltc681x/state.h"

#define OVERHEAT_MILLICELSIUS 150000
#define HALF_MINUTE_NS        (30 * AFE_S)

/* In the second byte of group B. */
enum { B_DCC17_18 = 0x03, B_DCC0 = 0x04, B_MUTE = 0x80 };

static const uint8_t timeout_half_minutes[16] = {0,  1,  2,  4,  6,   8,   10,  20,
                                                 30, 40, 60, 80, 120, 150, 180, 240};

bool ltc_is_overheated(const struct ltc *ltc)
{
    return ltc->in.die_millicelsius >= OVERHEAT_MILLICELSIUS;
}

uint32_t ltc_bled_cells(const struct ltc_chip *chip)
{
    const uint8_t *b = chip->config[1];
    const uint32_t asked = (afe_get16(chip->config[0] + 4) & 0xFFFU) | (b[0] & 0xF0U) << 8 |
                           (uint32_t)(b[1] & B_DCC17_18) << 16;
    return chip->muted ? 0 : afe_cells_on(chip->cell_inputs, asked);
}

uint32_t ltc_grounded_gpios(const struct ltc_chip *chip)
{
    const uint8_t *b = chip->config[1];
    const uint32_t released = (uint32_t)chip->config[0][0] >> 3 | (b[0] & 0x0FU) << 5;
    return (~released & 0x1FFU) | ((b[1] & B_DCC0) != 0 ? 0x100U : 0);
}

/* A chip's cells lie in at most two words of the pack's mask. */
static void drive_switches(struct ltc *ltc, const struct ltc_chip *chip)
{
    uint64_t mask = (uint64_t)((1U << chip->n_cells) - 1) << (chip->first_cell % 32);
    uint64_t closed = (uint64_t)ltc_bled_cells(chip) << (chip->first_cell % 32);
    for (uint32_t *word = &ltc->afe.out.bleed[chip->first_cell / 32]; mask != 0; word++) {
        const uint32_t updated = (*word & ~(uint32_t)mask) | (uint32_t)closed;
        ltc->out_changed |= updated != *word;
        *word = updated;
        mask >>= 32;
        closed >>= 32;
    }
}

static uint32_t high_gpios(const struct ltc *ltc, const struct ltc_chip *chip)
{
    const unsigned first = ltc_thermistor_on(ltc, chip, 0);
    const uint32_t pulled_low = first < AFE_MAX_THERMISTORS ? ltc->low_thermistors >> first : 0;
    return ~(pulled_low | ltc_grounded_gpios(chip));
}

/* GPIO bits read as the pins' levels, and DCTO as the time left. */
static void read_back(const struct ltc *ltc, struct ltc_chip *chip)
{
    const uint32_t high = high_gpios(ltc, chip);
    const uint8_t *a = chip->config[0];
    const uint8_t *b = chip->config[1];
    const bool timed = chip->discharge_end_ns != AFE_NEVER;
    const uint32_t first =
        high << 3 | (a[0] & (LTC_REFON | LTC_ADCOPT)) | (ltc->dten ? LTC_DTEN : 0);
    ltc_group_write(
        chip, GROUP_CFGA,
        (const uint8_t[]){(uint8_t)first, a[1], a[2], a[3], a[4], timed ? a[5] : a[5] & 0x0F});
    if (ltc->is_6813) {
        const uint8_t data[LTC_GROUP_SIZE] = {
            (uint8_t)((b[0] & 0xF0U) | (high >> 5 & 0x0F)),
            (uint8_t)((b[1] & ~B_MUTE) | (chip->muted ? B_MUTE : 0))};
        ltc_group_write(chip, GROUP_CFGB, data);
    }
}

void ltc_config_refresh(struct ltc *ltc, struct ltc_chip *chip)
{
    const unsigned code = chip->config[0][5] >> 4;
    chip->discharge_step_ns =
        chip->discharge_end_ns == AFE_NEVER
            ? AFE_NEVER
            : chip->discharge_end_ns - timeout_half_minutes[code - 1] * HALF_MINUTE_NS;
    read_back(ltc, chip);
    drive_switches(ltc, chip);
}

static void stop_discharge(struct ltc_chip *chip)
{
    chip->config[0][4] = 0;
    chip->config[0][5] = 0;
    chip->config[1][0] &= 0x0F;
    chip->config[1][1] &= (uint8_t) ~(B_DCC0 | B_DCC17_18);
    chip->discharge_end_ns = AFE_NEVER;
}

void ltc_discharge_step(struct ltc *ltc, struct ltc_chip *chip)
{
    chip->config[0][5] -= 0x10;
    if (chip->config[0][5] >> 4 == 0) {
        stop_discharge(chip);
    }
    ltc_config_refresh(ltc, chip);
}

void ltc_config_reset(struct ltc *ltc, struct ltc_chip *chip, bool keep_discharge)
{
    chip->config[0][0] = 0xF8;
    afe_fill(chip->config[0] + 1, 0, 3);
    chip->config[1][0] |= 0x0F;
    chip->config[1][1] &= B_DCC0 | B_DCC17_18;
    chip->muted = false;
    if (!keep_discharge) {
        stop_discharge(chip);
    }
    ltc_config_refresh(ltc, chip);
}

void ltc_config_write(struct ltc *ltc, struct ltc_chip *chip, unsigned group, const uint8_t *data,
                      int64_t now_ns)
{
    if (ltc_is_overheated(ltc) || (ltc_failures(ltc, chip) & AFE_FAILURE(SETTINGS)) != 0) {
        return;
    }
    if (group == GROUP_CFGA) {
        const int64_t timeout_ns = timeout_half_minutes[data[5] >> 4] * HALF_MINUTE_NS;
        chip->discharge_end_ns = ltc->dten && timeout_ns != 0 ? now_ns + timeout_ns : AFE_NEVER;
        if (!ltc_config_has(chip, LTC_REFON)) {
            chip->reference_ns = now_ns + ltc->assume.reference_ns;
        }
    }
    for (size_t i = 0; i < LTC_GROUP_SIZE; i++) {
        chip->config[group - GROUP_CFGA][i] = data[i];
    }
    ltc_config_refresh(ltc, chip);
}
