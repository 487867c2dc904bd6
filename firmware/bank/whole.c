/* Merges the summaries of the packs that are online into the master's. */
#include "firmware/bank/whole.h"

#include "firmware/bms.h"

#define AT(member) offsetof(struct summary, member)

/* An inverter stops at 100 %, so a Seplos V2 master holds the bank here until every pack is. */
#define NEARLY_FULL_PERMILLE 980
#define MODES                (BIT(STATUS_CHARGING) | BIT(STATUS_DISCHARGING))

/* A pack with one of these faults goes on sending its last reading, or a false one. */
#define VOLTAGE_FAULTS     (BIT(FAULT_AFE) | BIT(FAULT_CELL_SENSE))
#define TEMPERATURE_FAULTS (BIT(FAULT_AFE) | BIT(FAULT_NTC))

static const struct {
    uint16_t at;
    uint32_t spoilt_by;
} ranges[] = {
    {AT(cell_mv), VOLTAGE_FAULTS},
    {AT(cell_decic), TEMPERATURE_FAULTS},
    {AT(fet_decic), TEMPERATURE_FAULTS},
    {AT(ambient_decic), TEMPERATURE_FAULTS},
    {AT(soc_permille), 0},
    {AT(soh_permille), 0},
    {AT(cycles), 0},
};

/* Until the last pack is in, the mean is a sum. */
struct tally {
    struct extremes range;
    int32_t n_packs;
};

/* A figure from pack 0 was not reported. */
static void widen(struct tally *tally, const struct extremes *one, size_t address)
{
    struct extremes *all = &tally->range;
    const uint8_t pack = (uint8_t)(address + 1);
    if (one->highest.pack == 0) {
        return;
    }
    if (tally->n_packs == 0 || one->highest.value > all->highest.value) {
        all->highest = (struct extreme){one->highest.value, pack, one->highest.place};
    }
    if (tally->n_packs == 0 || one->lowest.value < all->lowest.value) {
        all->lowest = (struct extreme){one->lowest.value, pack, one->lowest.place};
    }
    all->mean += one->mean;
    tally->n_packs++;
}

/* If no pack counted, the master's own figures stay. */
static void conclude(const struct tally *tally, struct extremes *range)
{
    if (tally->n_packs != 0) {
        *range = tally->range;
        range->mean = divide_rounded(range->mean, tally->n_packs);
    }
}

static bool is_believed(const struct summary *pack, uint32_t spoilt_by)
{
    return pack != NULL && (pack->now.flags[GROUP_FAULT] & spoilt_by) == 0;
}

static void merge_ranges(struct summary *all, const struct roll *roll)
{
    for (size_t i = 0; i < LENGTH(ranges); i++) {
        struct tally tally = {0};
        for (size_t address = 0; address < MAX_PACKS; address++) {
            if (is_believed(roll->packs[address], ranges[i].spoilt_by)) {
                const char *pack = (const char *)roll->packs[address];
                widen(&tally, (const struct extremes *)(pack + ranges[i].at), address);
            }
        }
        conclude(&tally, (struct extremes *)((char *)all + ranges[i].at));
    }
}

static struct extremes voltage_of(const struct summary *pack)
{
    const struct extreme only = {pack->now.pack_mv, 1, 1};
    return (struct extremes){only, only, only.value};
}

static void merge_voltages(struct whole *whole, const struct roll *roll)
{
    struct tally tally = {0};
    for (size_t address = 0; address < MAX_PACKS; address++) {
        if (is_believed(roll->packs[address], VOLTAGE_FAULTS)) {
            const struct extremes voltage = voltage_of(roll->packs[address]);
            widen(&tally, &voltage, address);
        }
    }
    conclude(&tally, &whole->pack_mv);
}

static void add_pack(struct whole *whole, const struct summary *pack, size_t address)
{
    struct summary *all = &whole->summary;
    for (enum group group = 0; group <= GROUP_STATUS; group++) {
        const uint32_t own_affair = group == GROUP_STATUS ? BIT(STATUS_OFF) : 0;
        all->now.flags[group] |= pack->now.flags[group] & ~own_affair;
    }
    all->now.current_ma += pack->now.current_ma;
    all->now.remaining_mah += pack->now.remaining_mah;
    all->now.full_mah += pack->now.full_mah;
    all->now.rated_mah += pack->now.rated_mah;
    all->charged_centiah += pack->charged_centiah;
    all->discharged_centiah += pack->discharged_centiah;
    all->online_packs |= BIT(address);
    all->n_online++;
    all->n_no_charge += pack->n_no_charge;
    all->n_no_discharge += pack->n_no_discharge;
    all->n_healthy += pack->n_healthy;
    if (all->tripped_pack == 0 && pack->tripped_pack != 0) {
        all->tripped_pack = (uint8_t)(address + 1);
    }
    whole->protected_packs |= pack->now.flags[GROUP_PROTECTION] != 0 ? BIT(address) : 0;
}

static void take_means(struct whole *whole)
{
    struct summary *all = &whole->summary;
    struct snapshot *now = &all->now;
    now->pack_mv = whole->pack_mv.mean;
    now->soh_permille = all->soh_permille.mean;
    now->cycles = all->cycles.mean;
    now->soc_permille =
        lesser(permille_of(now->remaining_mah, greater(now->full_mah, 1)),
               all->soc_permille.lowest.value < NEARLY_FULL_PERMILLE ? NEARLY_FULL_PERMILLE : 1000);
    /* One pack may charge another, but the bank does one or the other. */
    if ((now->flags[GROUP_STATUS] & MODES) == MODES) {
        now->flags[GROUP_STATUS] &=
            ~BIT(now->current_ma > 0 ? STATUS_DISCHARGING : STATUS_CHARGING);
    }
}

static void add_slaves(const struct bms *bms, struct whole *whole)
{
    const struct master *master = &bms->bank.master;
    struct summary *all = &whole->summary;
    const struct summary own = *all;
    struct roll roll;
    master_call_roll(bms, &own, &roll);
    for (size_t address = 1; address < MAX_PACKS; address++) {
        if (roll.packs[address] != NULL) {
            add_pack(whole, roll.packs[address], address);
        }
    }
    merge_ranges(all, &roll);
    merge_voltages(whole, &roll);
    take_means(whole);
    all->limits.charge_ma = sharing_limit_ma(&master->sharing, &roll, PATH_CHARGE);
    all->limits.discharge_ma = sharing_limit_ma(&master->sharing, &roll, PATH_DISCHARGE);
    all->requests = all->limits.charge_ma != 0 ? requests_of(&master->requests) : 0;
}

void whole_take(const struct bms *bms, struct whole *whole)
{
    const struct master *master = &bms->bank.master;
    summary_take(bms, &whole->summary);
    whole->pack_mv = voltage_of(&whole->summary);
    whole->protected_packs = whole->summary.now.flags[GROUP_PROTECTION] != 0;
    if (!bank_plays(&bms->bank, ROLE_MASTER)) {
        return;
    }
    if (master->has_slaves) {
        add_slaves(bms, whole);
    }
    for (size_t address = 1; address < MAX_PACKS; address++) {
        if (master->members[address].n_misses == OFFLINE_MISSES) {
            whole->summary.n_offline++;
        }
    }
}
