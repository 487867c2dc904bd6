/* Packs share by their resistance, not by their limits, so a sum of limits would overload the
 * weakest. The limit is the least of them times their number, less what uneven sharing calls for.
 */
#include "firmware/bank/sharing.h"

/* Of a pack's limit. The first is past the current sensors' error. */
#define OVER_PERMILLE  1025
#define UNDER_PERMILLE 950
/* Of the bank's. Those errors make even an equal overload look a little uneven. */
#define LEAST_TRIM_PERMILLE 25
#define RECOVERY_PERMILLE   20 /* each round */
/* Where the polls' field for a pack's current ends. */
#define FULL_SCALE_MA 327670

static int32_t limit_of(const struct summary *pack, enum path path)
{
    return path == PATH_CHARGE ? pack->limits.charge_ma : pack->limits.discharge_ma;
}

/* In a bank an overcurrent alarm tells of uneven sharing, which the trim answers. The pack's own
 * answer would stop the inverter, end the alarm and start it all again. */
static int32_t bearable_of(const struct roll *roll, const struct summary *pack, enum path path)
{
    const bool charge = path == PATH_CHARGE;
    const uint32_t alarms = pack->now.flags[GROUP_ALARM];
    const uint32_t overload = BIT(charge ? RULE_CHARGE_OVERCURRENT : RULE_DISCHARGE_OVERCURRENT);
    if ((alarms & overload) == 0 ||
        (state_paths_stopped(GROUP_ALARM, alarms & ~overload) & path) != 0) {
        return limit_of(pack, path);
    }
    return charge ? roll->usual.charge_ma : roll->usual.discharge_ma;
}

static int32_t current_of(const struct summary *pack, enum path path)
{
    return path == PATH_CHARGE ? pack->now.current_ma : -pack->now.current_ma;
}

/* Whether the pack takes whatever the bus gives it. A FET that is closed under a protection, or
 * with a limit of 0 that no alarm explains, only spares its diode and opens to such a current. */
static bool is_exposed(const struct summary *pack, enum path path)
{
    const struct snapshot *now = &pack->now;
    const bool closed = path == PATH_CHARGE ? snapshot_has(now, GROUP_STATUS, STATUS_CHARGE_FET) &&
                                                  !snapshot_has(now, GROUP_STATUS, STATUS_LIMITER)
                                            : snapshot_has(now, GROUP_STATUS, STATUS_DISCHARGE_FET);
    return closed && (snapshot_blocked_paths(now) & path) == 0 &&
           (limit_of(pack, path) != 0 ||
            (state_paths_stopped(GROUP_ALARM, now->flags[GROUP_ALARM]) & path) != 0);
}

static bool is_trusted(const struct roll *roll, size_t address)
{
    return roll->packs[address] != NULL && (roll->doubted & BIT(address)) == 0;
}

/* A doubted pack may be gone, so it adds nothing, and may be there, so its limit still binds.
 * Limiters and heaters hold their own current, but count only when nothing else could get it. */
static int32_t even_limit_ma(const struct roll *roll, enum path path)
{
    int32_t least_ma = INT32_MAX;
    int32_t n_exposed = 0;
    int32_t sheltered_ma = 0;
    for (size_t address = 0; address < MAX_PACKS; address++) {
        const struct summary *pack = roll->packs[address];
        if (pack != NULL && is_exposed(pack, path)) {
            least_ma = lesser(least_ma, bearable_of(roll, pack, path));
            n_exposed += is_trusted(roll, address);
        } else if (is_trusted(roll, address)) {
            sheltered_ma += limit_of(pack, path);
        }
    }
    return n_exposed != 0 ? n_exposed * least_ma : lesser(least_ma, sheltered_ma);
}

static int32_t trimmed_ma(const struct trim *trim, int32_t even_ma)
{
    return part_of(even_ma, 1000 - trim->permille);
}

struct strain {
    int32_t total_ma;
    int32_t worst_permille; /* the highest current against its pack's limit */
    bool is_clipped;        /* a pack may carry more than it can report */
};

static struct strain strain_of(const struct roll *roll, enum path path)
{
    struct strain strain = {0};
    for (size_t address = 0; address < MAX_PACKS; address++) {
        const struct summary *pack = roll->packs[address];
        if (!is_trusted(roll, address)) {
            continue;
        }
        const int32_t current_ma = current_of(pack, path);
        const int32_t limit_ma = bearable_of(roll, pack, path);
        strain.total_ma += current_ma;
        strain.is_clipped = strain.is_clipped || distance(current_ma, FULL_SCALE_MA) <= 10;
        if (is_exposed(pack, path) && limit_ma != 0 && current_ma > 0) {
            strain.worst_permille =
                greater(strain.worst_permille, permille_of(current_ma, limit_ma));
        }
    }
    return strain;
}

/* The packs are read at different moments, so a step of the load can make one round look uneven.
 * Only what two rounds in a row call for is taken off. */
static void watch(struct trim *trim, const struct roll *roll, enum path path)
{
    const struct strain strain = strain_of(roll, path);
    const int32_t even_ma = even_limit_ma(roll, path);
    int32_t wanted_permille = 0;
    if (strain.worst_permille > OVER_PERMILLE && even_ma != 0) {
        /* A clipped sum is too low, so the inverter is taken to draw what it was allowed. */
        const int32_t least_ma = strain.is_clipped ? trimmed_ma(trim, even_ma) : 0;
        const int32_t bearable_ma =
            permille_of(greater(strain.total_ma, least_ma), strain.worst_permille);
        wanted_permille = 1000 - permille_of(lesser(bearable_ma, even_ma), even_ma);
        wanted_permille = wanted_permille < LEAST_TRIM_PERMILLE ? 0 : wanted_permille;
    } else if (strain.worst_permille < UNDER_PERMILLE) {
        trim->permille = greater(trim->permille - RECOVERY_PERMILLE, 0);
    }
    trim->permille = greater(trim->permille, lesser(wanted_permille, trim->wanted_permille));
    trim->wanted_permille = wanted_permille;
}

void sharing_watch(struct sharing *sharing, const struct roll *roll)
{
    watch(&sharing->charge, roll, PATH_CHARGE);
    watch(&sharing->discharge, roll, PATH_DISCHARGE);
}

int32_t sharing_limit_ma(const struct sharing *sharing, const struct roll *roll, enum path path)
{
    const struct trim *trim = path == PATH_CHARGE ? &sharing->charge : &sharing->discharge;
    return trimmed_ma(trim, even_limit_ma(roll, path));
}
