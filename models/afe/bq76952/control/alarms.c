/* Alarm Raw Status, and the edges of it that latch into Alarm Status. */
#include "models/afe/bq76952/clock.h"
#include "models/afe/bq76952/control/control.h"
#include "models/afe/bq76952/measure/measure.h"

enum {
    ALARM_WAKE = 1 << 0,
    ALARM_ADSCAN = 1 << 1,
    ALARM_CB = 1 << 2,
    ALARM_FUSE = 1 << 3,
    ALARM_SHUTV = 1 << 4,
    ALARM_XDSG = 1 << 5,
    ALARM_XCHG = 1 << 6,
    ALARM_FULLSCAN = 1 << 7,
    ALARM_INITCOMP = 1 << 9,
    ALARM_INITSTART = 1 << 10,
    ALARM_PF_ALERT = 1 << 11,
    ALARM_SF_ALERT = 1 << 12,
    ALARM_PF = 1 << 13,
    ALARM_SSA = 1 << 14,
    ALARM_SSBC = 1 << 15,
    ALARM_SCANS = ALARM_ADSCAN | ALARM_FULLSCAN,
};

static unsigned when(bool condition, unsigned bits)
{
    return condition ? bits : 0;
}

static void latch(struct bq *bq, unsigned bits)
{
    bq->alarms.status |= (uint16_t)(bits & bq->alarms.enable);
    bq_outputs_update(bq);
}

static void set_raw(struct bq *bq, unsigned raw)
{
    const unsigned risen = raw & ~(unsigned)(bq->alarms.raw | ALARM_SCANS);
    bq->alarms.raw = (uint16_t)raw;
    latch(bq, risen);
}

static unsigned awaited_scans(const struct bq *bq)
{
    return bq->alarms.enable & ~(unsigned)bq->alarms.status & ALARM_SCANS;
}

/* The end of a scan is an event only while it could latch something. */
void bq_alarms_refresh(struct bq *bq)
{
    const unsigned awaited = when(bq->power.mode == MODE_NORMAL, awaited_scans(bq));
    bq_scan_catch_up(bq);
    bq_timer_at(bq, TIMER_SCAN,
                (awaited & ALARM_ADSCAN) != 0 ? bq_scan_next_end_ns(bq, false) : AFE_NEVER);
    bq_timer_at(bq, TIMER_FULL_SCAN,
                (awaited & ALARM_FULLSCAN) != 0 ? bq_scan_next_end_ns(bq, true) : AFE_NEVER);
    bq_disturb(bq);
    bq_outputs_update(bq);
}

void bq_alarms_scan_done(struct bq *bq)
{
    latch(bq, ALARM_ADSCAN);
}

void bq_alarms_full_scan_done(struct bq *bq)
{
    latch(bq, ALARM_FULLSCAN);
}

void bq_alarms_start(struct bq *bq)
{
    set_raw(bq, bq->alarms.raw | ALARM_INITSTART);
    bq_alarms_refresh(bq);
}

void bq_alarms_fault_changed(struct bq *bq)
{
    set_raw(bq, bq->alarms.raw | when((bq->protection.flags.status & FAULTS_A) != 0, ALARM_SSA));
}

static unsigned fault_bits(const struct bq *bq)
{
    const struct bq_flags *safety = &bq->protection.flags;
    return when((safety->status & FAULTS_A) != 0, ALARM_SSA) |
           when((safety->status & ~(uint32_t)FAULTS_A) != 0, ALARM_SSBC) |
           when((safety->alert & bq_fault_mask(bq, DM_SF_ALERT_MASK)) != 0, ALARM_SF_ALERT) |
           when(bq->permanent.status != 0, ALARM_PF) |
           when((bq->permanent.alert & bq_u4(bq, DM_PF_ALERT_MASK)) != 0, ALARM_PF_ALERT);
}

void bq_alarms_tick(struct bq *bq)
{
    set_raw(bq, ALARM_INITSTART | ALARM_INITCOMP | ALARM_SCANS | fault_bits(bq) |
                    when((bq_fets_on(bq) & FET_CHG) == 0, ALARM_XCHG) |
                    when((bq_fets_on(bq) & FET_DSG) == 0, ALARM_XDSG) |
                    when(bq_shutdown_stack_is_low(bq, &bq->summary), ALARM_SHUTV) |
                    when(bq->power.fuse, ALARM_FUSE) | when(bq->balance.active != 0, ALARM_CB) |
                    when(!bq_is_asleep(bq), ALARM_WAKE));
    if (bq_is_asleep(bq) && bq_refreshes_in_sleep(bq)) {
        latch(bq, ALARM_SCANS);
    }
}

bool bq_alarms_are_calm(const struct bq *bq)
{
    return !bq_is_asleep(bq) || awaited_scans(bq) == 0;
}
