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

/* Sets the first len bytes of a group to one value, and returns the group as a set. */
static uint32_t draft_filled(struct ltc_chip *chip, unsigned group, uint8_t value, size_t len)
{
    afe_fill(ltc_group_draft(chip, group), value, len);
    return BIT(group);
}

void ltc_groups_reset(struct ltc_chip *chip)
{
    for (unsigned group = 0; group < LTC_GROUPS; group++) {
        draft_filled(chip, group, group == GROUP_SCTRL ? 0 : 0xFF, LTC_GROUP_SIZE);
    }
    other_copy(chip, GROUP_STATB)->bytes[STATUS_BYTE] = LTC_MUXFAIL;
    afe_fill(other_copy(chip, GROUP_PSB)->bytes + 3, 0, 3);
    ltc_groups_show(chip, BIT(LTC_GROUPS) - 1);
}

static uint32_t draft_cleared(struct ltc_chip *chip, enum ltc_op op)
{
    uint32_t groups = 0;
    if (op == OP_CLRCELL) {
        for (unsigned group = GROUP_CVA; group < GROUP_AUXA; group++) {
            groups |= draft_filled(chip, group, 0xFF, LTC_GROUP_SIZE);
        }
    } else if (op == OP_CLRAUX) {
        for (unsigned group = GROUP_AUXA; group <= GROUP_AUXD; group++) {
            groups |= draft_filled(chip, group, 0xFF, group == GROUP_AUXD ? 2 : LTC_GROUP_SIZE);
        }
    } else if (op == OP_CLRSTAT) {
        afe_fill(ltc_group_draft(chip, GROUP_AUXD) + 4, 0xFF, 2);
        groups = BIT(GROUP_AUXD) | draft_filled(chip, GROUP_STATA, 0xFF, LTC_GROUP_SIZE) |
                 draft_filled(chip, GROUP_STATB, 0xFF, STATUS_BYTE);
        other_copy(chip, GROUP_STATB)->bytes[STATUS_BYTE] |= LTC_MUXFAIL | LTC_THSD;
    } else {
        afe_fill(ltc_group_draft(chip, GROUP_PSB) + 3, 0, 3);
        groups = BIT(GROUP_PSB) | draft_filled(chip, GROUP_SCTRL, 0, LTC_GROUP_SIZE);
    }
    return groups;
}

/* A conversion that was about to fill any of the same groups is lost. */
void ltc_groups_clear(struct ltc *ltc, struct ltc_chip *chip, enum ltc_op op)
{
    const uint32_t groups = draft_cleared(chip, op);
    if ((ltc_coming(chip) & groups) != 0) {
        afe_warn(&ltc->afe, AFE_WARN_COMMAND_OVERRUN);
        chip->shown_when_done = chip->shown;
    }
    ltc_groups_show(chip, groups);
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
