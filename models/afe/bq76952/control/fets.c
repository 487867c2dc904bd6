/* Which of the four FET drivers are on. */
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"

static bool option(const struct bq *bq, enum bq_fet_option bit)
{
    return bq_option(bq, DM_FET_OPTIONS, (int32_t)bit);
}

static bool is_automatic(const struct bq *bq)
{
    return (bq->manufacturing & MFG_FET_EN) != 0;
}

static bool may_drive(const struct bq *bq)
{
    return bq_is_running(bq) && option(bq, OPTION_FET_CONTROL) && !bq->power.fets_shut;
}

static unsigned opened_by(const struct bq *bq, uint32_t faults)
{
    return ((faults & bq_fault_mask(bq, DM_CHG_PROTECTIONS)) != 0 ? FETS_CHARGE : 0U) |
           ((faults & bq_fault_mask(bq, DM_DSG_PROTECTIONS)) != 0 ? FETS_DISCHARGE : 0U);
}

static unsigned permitted(const struct bq *bq)
{
    const bool failed =
        bq->permanent.status != 0 && bq_option(bq, DM_PROTECTION_CONFIG, PROTECTION_PF_FETS);
    if (failed || !may_drive(bq)) {
        return 0;
    }
    const unsigned faulted = opened_by(bq, bq->protection.flags.status) & ~(unsigned)bq->fets.late;
    const unsigned asleep = bq_is_asleep(bq) && !option(bq, OPTION_SLEEP_CHARGE) ? FETS_CHARGE : 0;
    return FETS_ALL & ~(faulted | asleep | bq->fets.host_off);
}

void bq_fets_set_manufacturing(struct bq *bq, uint16_t status)
{
    if (is_automatic(bq) && (status & MFG_FET_EN) == 0) {
        bq->fets.disabled_by = (uint8_t)bq->transfer.code;
    }
    bq->manufacturing = status;
}

unsigned bq_fets_under_test(const struct bq *bq)
{
    const unsigned tests = bq->manufacturing;
    return (tests & MFG_CHG_TEST ? FET_CHG : 0U) | (tests & MFG_PCHG_TEST ? FET_PCHG : 0U) |
           (tests & MFG_DSG_TEST ? FET_DSG : 0U) | (tests & MFG_PDSG_TEST ? FET_PDSG : 0U);
}

static unsigned wanted(const struct bq *bq)
{
    if (!is_automatic(bq)) {
        return bq_fets_under_test(bq);
    }
    const bool predischarge = option(bq, OPTION_PREDISCHARGE) && !bq->fets.predischarged &&
                              (bq->fets.host_off & FETS_DISCHARGE) == 0;
    return (bq->fets.precharging ? FET_PCHG : FET_CHG) | (predischarge ? FET_PDSG : FET_DSG);
}

/* The FET whose body diode would carry this current, if it is off and the other side is on. */
static unsigned diode_at(const struct bq *bq, int32_t ma)
{
    if (!option(bq, OPTION_SERIES) || !is_automatic(bq) || !may_drive(bq) ||
        afe_abs(ma) <= bq_i2(bq, DM_BODY_DIODE)) {
        return 0;
    }
    const unsigned other_side = ma < 0 ? FETS_DISCHARGE : FETS_CHARGE;
    const unsigned barred = bq->assume.body_diode_overrides_host ? 0 : bq->fets.host_off;
    const unsigned fet = (ma < 0 ? FET_CHG : FET_DSG) & ~(barred | bq->fets.driven);
    return (bq->fets.driven & other_side) != 0 ? fet : 0;
}

void bq_fets_check_diode(struct bq *bq)
{
    if (bq->fets.diode != 0) {
        bq->fets.diode &= (uint8_t)diode_at(bq, bq_present_ma(bq));
    }
    bq_outputs_update(bq);
}

void bq_fets_update(struct bq *bq, bool may_turn_on)
{
    struct bq_fets *fets = &bq->fets;
    const unsigned before = fets->driven;
    fets->driven = (uint8_t)(wanted(bq) & permitted(bq) & (may_turn_on ? FETS_ALL : before));
    fets->predischarged = (fets->driven & FET_DSG) != 0;
    if (((before ^ fets->driven) & FET_PDSG) != 0) {
        const int64_t timeout_ns = bq_u1(bq, DM_PREDISCHARGE_TIMEOUT) * 10 * AFE_MS;
        const bool timed = (fets->driven & FET_PDSG) != 0 && is_automatic(bq) && timeout_ns != 0;
        bq_timer_at(bq, TIMER_PREDISCHARGE, timed ? bq->clock.now_ns + timeout_ns : AFE_NEVER);
    }
    bq_fets_check_diode(bq);
}

/* The comparators reach a driver directly only with these exact masks. */
void bq_fets_defer_turn_off(struct bq *bq, uint32_t fault)
{
    const int32_t charge = bq_u1(bq, DM_CHG_PROTECTIONS);
    const int32_t discharge = bq_u1(bq, DM_DSG_PROTECTIONS);
    const unsigned slow = (charge == 0x18 || charge == 0x98 ? 0U : FETS_CHARGE) |
                          (discharge == 0x80 || discharge == 0xE4 ? 0U : FETS_DISCHARGE);
    bq->fets.late |= (uint8_t)(opened_by(bq, fault) & slow & bq->fets.driven);
}

void bq_fets_end_predischarge(struct bq *bq)
{
    bq->fets.predischarged = true;
    bq_fets_update(bq, true);
}

static bool needs_precharge(const struct bq *bq, const struct bq_summary *summary)
{
    const int32_t start_mv = bq_i2(bq, DM_PRECHARGE_START);
    const int32_t stop_mv = afe_max(start_mv, bq_i2(bq, DM_PRECHARGE_STOP));
    return start_mv != 0 &&
           summary->of[Q_MIN_CELL_MV] < (bq->fets.precharging ? stop_mv : start_mv);
}

void bq_fets_tick(struct bq *bq)
{
    struct bq_fets *fets = &bq->fets;
    const int32_t *of = bq->summary.of;
    const int32_t delta_mv = bq_u1(bq, DM_PREDISCHARGE_DELTA) * 10;
    if ((fets->driven & FET_PDSG) != 0 && delta_mv != 0 &&
        of[Q_LD_MV] >= of[Q_STACK_MV] - delta_mv) {
        fets->predischarged = true;
    }
    fets->precharging = needs_precharge(bq, &bq->summary);
    fets->late = 0;
    /* CC1 proposes a body diode's FET, and the update keeps it only if the current still flows. */
    fets->diode |= of[Q_CC1_MA] < -bq_i2(bq, DM_BODY_DIODE)  ? FET_CHG
                   : of[Q_CC1_MA] > bq_i2(bq, DM_BODY_DIODE) ? FET_DSG
                                                             : 0;
    bq_fets_update(bq, true);
}

bool bq_fets_are_calm(const struct bq *bq, const struct bq_summary *summary)
{
    return (bq->fets.driven & FET_PDSG) == 0 && !bq->fets.precharging &&
           !needs_precharge(bq, summary) && bq->fets.diode == 0 &&
           diode_at(bq, summary->of[Q_CC1_MA]) == 0;
}
