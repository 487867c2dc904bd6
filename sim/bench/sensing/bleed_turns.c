#include "sim/bench/sensing/bleed_turns.h"

#define LONGEST_PULSE_NS (50 * NS_PER_MS)
#define TURN_NS          (400 * NS_PER_MS)
#define WAIT_NS          (601 * NS_PER_MS)

int64_t bleed_turns_follow(struct bleed_turns *turns, uint32_t switches, int64_t now_ns)
{
    int64_t due_ns = NEVER;
    for (int cell = 0; cell < TURNS_MAX_CELLS; cell++) {
        const uint32_t bit = UINT32_C(1) << cell;
        const bool closed = (switches & bit) != 0;
        if (((switches ^ turns->switches) & bit) != 0) {
            const bool cut_short = !closed && now_ns - turns->moved_ns[cell] < TURN_NS;
            turns->balanced &= cut_short ? ~bit : UINT32_MAX;
            turns->moved_ns[cell] = now_ns;
        }
        if (closed == ((turns->balanced & bit) != 0)) {
            continue;
        }
        const int64_t follows_ns = turns->moved_ns[cell] + (closed ? LONGEST_PULSE_NS : WAIT_NS);
        if (now_ns >= follows_ns) {
            turns->balanced ^= bit;
        } else {
            due_ns = earlier(due_ns, follows_ns);
        }
    }
    turns->switches = switches;
    return due_ns;
}
