/* The register groups, kept ready to send, and the commands that clear them. */
#include "models/afe/ltc681x/state.h"

#define BIT(group)  (UINT32_C(1) << (group))
#define STATUS_BYTE 5

static union ltc_block *other_copy(struct ltc_chip *chip, unsigned group)
{
    return &chip->groups[group][~chip->shown >> group & 1];
}

uint8_t *ltc_group_draft(struct ltc_chip *chip, unsigned group)
{
    union ltc_block *draft = other_copy(chip, group);
    *draft = chip->groups[group][chip->shown >> group & 1];
    return draft->bytes;
}

static void seal(union ltc_block *block)
{
    ltc_pec(block->bytes, LTC_GROUP_SIZE, block->bytes + LTC_GROUP_SIZE);
}

/* The stores before and after this one stay on their side of it, as an interrupt sees them. */
static void publish(uint32_t *word, uint32_t value)
{
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    *(volatile uint32_t *)word = value;
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
}

static void seal_drafts(struct ltc_chip *chip, uint32_t groups)
{
    for (unsigned group = 0; (groups >> group) != 0; group++) {
        if ((groups >> group & 1) != 0) {
            seal(other_copy(chip, group));
        }
    }
}

static void ltc_groups_show(struct ltc_chip *chip, uint32_t groups)
{
    seal_drafts(chip, groups);
    publish(&chip->shown, chip->shown ^ groups);
    publish(&chip->shown_when_done, chip->shown_when_done ^ groups);
}

void ltc_groups_promise(struct ltc_chip *chip, uint32_t groups)
{
    seal_drafts(chip, groups);
    publish(&chip->shown_when_done, chip->shown ^ groups);
}

void ltc_groups_settle(struct ltc_chip *chip, int64_t now_ns)
{
    if (ltc_coming(chip) != 0 && now_ns >= chip->done_ns) {
        publish(&chip->shown, chip->shown_when_done);
    }
}

void ltc_group_write(struct ltc_chip *chip, unsigned group, const uint8_t *data)
{
    uint8_t *draft = other_copy(chip, group)->bytes;
    for (size_t i = 0; i < LTC_GROUP_SIZE; i++) {
        draft[i] = data[i];
    }
    ltc_groups_show(chip, BIT(group));
}

void ltc_groups_reset(struct ltc_chip *chip)
{
    for (unsigned group = 0; group < LTC_GROUPS; group++) {
        afe_fill(ltc_group_draft(chip, group), group == GROUP_SCTRL ? 0 : 0xFF, LTC_GROUP_SIZE);
    }
    other_copy(chip, GROUP_STATB)->bytes[STATUS_BYTE] = LTC_MUXFAIL;
    afe_fill(other_copy(chip, GROUP_PSB)->bytes + 3, 0, 3);
    ltc_groups_show(chip, BIT(LTC_GROUPS) - 1);
}

static const uint32_t cell_groups = BIT(GROUP_AUXA) - BIT(GROUP_CVA);

/* Sets the UV and OV flags of count inputs from first, but for those that a conversion refreshes.
 */
static void set_flags(uint8_t *flags, unsigned first, unsigned count,
                      const struct ltc_command *conversion)
{
    if (conversion == NULL) {
        afe_fill(flags, 0xFF, (count + 3) / 4);
        return;
    }
    for (unsigned i = 0; i < count; i++) {
        flags[i / 4] |=
            (uint8_t)(ltc_converts_input(*conversion, first + i) ? 0 : 3U << 2 * (i % 4));
    }
}

/* conversion is one of cells whose results these bytes hold, or NULL. */
static void clear_bytes(uint8_t *bytes, unsigned group, enum ltc_op op,
                        const struct ltc_command *conversion)
{
    if (group == GROUP_AUXD && op == OP_CLRAUX) {
        afe_fill(bytes, 0xFF, 2);
    } else if (group == GROUP_AUXD) {
        set_flags(bytes + 4, 12, 6, conversion);
    } else if (group == GROUP_STATB) {
        afe_fill(bytes, 0xFF, 2);
        set_flags(bytes + 2, 0, 12, conversion);
        bytes[STATUS_BYTE] |= LTC_MUXFAIL | LTC_THSD;
    } else if (group == GROUP_PSB) {
        afe_fill(bytes + 3, 0, 3);
    } else {
        afe_fill(bytes, group == GROUP_SCTRL ? 0 : 0xFF, LTC_GROUP_SIZE);
    }
}

static uint32_t groups_cleared_by(enum ltc_op op)
{
    switch (op) {
    case OP_CLRCELL:
        return cell_groups;
    case OP_CLRAUX:
        return BIT(GROUP_STATA) - BIT(GROUP_AUXA);
    case OP_CLRSTAT:
        return BIT(GROUP_AUXD) | BIT(GROUP_STATA) | BIT(GROUP_STATB);
    default:
        return BIT(GROUP_SCTRL) | BIT(GROUP_PSB);
    }
}

/* AUXD holds GPIO9, which is converted only with GPIO4, and flags. STATB has flags too. */
static bool loses_results(const struct ltc_chip *chip, uint32_t cleared)
{
    const uint32_t coming = ltc_coming(chip);
    const uint32_t only_shared =
        BIT(GROUP_AUXD) | ((coming & cell_groups) != 0 ? BIT(GROUP_STATB) : 0);
    return (coming & cleared & ~only_shared) != 0;
}

/* A conversion goes on, and loses only the results that the command clears. Groups that it is to
 * fill are changed in place, which is safe since only spi_end() comes here with one under way. */
void ltc_groups_clear(struct ltc *ltc, struct ltc_chip *chip, enum ltc_op op)
{
    const uint32_t groups = groups_cleared_by(op);
    const uint32_t coming = ltc_coming(chip);
    const struct ltc_command *conversion = (coming & cell_groups) != 0 ? &chip->job : NULL;
    if (loses_results(chip, groups)) {
        afe_warn(&ltc->afe, AFE_WARN_COMMAND_OVERRUN);
    }
    for (unsigned group = 0; (groups >> group) != 0; group++) {
        if ((groups & coming & BIT(group)) != 0) {
            union ltc_block *shown = &chip->groups[group][chip->shown >> group & 1];
            clear_bytes(shown->bytes, group, op, NULL);
            clear_bytes(other_copy(chip, group)->bytes, group, op, conversion);
            seal(shown);
            seal(other_copy(chip, group));
        } else if ((groups & BIT(group)) != 0) {
            clear_bytes(ltc_group_draft(chip, group), group, op, NULL);
        }
    }
    ltc_groups_show(chip, groups & ~coming);
}

/* Overheating cuts short a conversion. */
void ltc_thsd_set(struct ltc_chip *chip, int64_t now_ns)
{
    ltc_groups_settle(chip, now_ns);
    publish(&chip->shown_when_done, chip->shown);
    ltc_group_draft(chip, GROUP_STATB)[STATUS_BYTE] |= LTC_THSD;
    ltc_groups_show(chip, BIT(GROUP_STATB));
}

void ltc_thsd_clear(struct ltc_chip *chip)
{
    for (union ltc_block *copy = chip->groups[GROUP_STATB]; copy < chip->groups[GROUP_STATB] + 2;
         copy++) {
        if ((copy->bytes[STATUS_BYTE] & LTC_THSD) != 0) {
            copy->bytes[STATUS_BYTE] &= (uint8_t)~LTC_THSD;
            seal(copy);
        }
    }
}
