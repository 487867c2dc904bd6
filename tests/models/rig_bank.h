/* Several of the rig's packs on a DC bus. */
#ifndef TESTS_MODELS_RIG_BANK_H
#define TESTS_MODELS_RIG_BANK_H

#include "models/dc_bus.h"
#include "tests/models/rig.h"

struct rig_bank {
    struct rig rig; /* its design and cell are those of every pack */
    struct pack packs[DC_BUS_MAX_PACKS];
    struct dc_bus bus;
};

/* Cells with a slope: a pack has 48 V + 9.6 V SOC. The design may be changed before the first pack.
 */
static inline struct rig_bank *rig_bank(void)
{
    static struct rig_bank bank;
    bank = (struct rig_bank){0};
    rig_design(&bank.rig);
    add_slope(&bank.rig.cell);
    return &bank;
}

/* With both FETs on. Follow the last with dc_bus_apply(). */
static inline struct pack *add_pack(struct rig_bank *bank, double soc, double cable_ohm)
{
    struct pack *pack = &bank->packs[bank->bus.n_packs];
    pack_init(pack, &bank->rig.design, soc, 25, 1);
    pack->in.charge_gate = pack->in.discharge_gate = true;
    dc_bus_add(&bank->bus, pack, (struct cable){.connected = true, .ohm = cable_ohm});
    return pack;
}

static inline void load_bus(struct rig_bank *bank, enum load_kind kind, double value)
{
    bank->bus.in.load_kind = kind;
    bank->bus.in.load_value = value;
    dc_bus_apply(&bank->bus);
}

static inline void run_bus_until(struct rig_bank *bank, double time_s)
{
    const int64_t end_ns = llround(time_s * 1e9);
    while (bank->packs[0].now_ns < end_ns) {
        int64_t due_ns = end_ns;
        for (int i = 0; i < bank->bus.n_packs; i++) {
            due_ns = bank->packs[i].due_ns < due_ns ? bank->packs[i].due_ns : due_ns;
        }
        dc_bus_advance(&bank->bus, due_ns);
        if (!bank->bus.finite) {
            ck_abort_msg("the bank is not finite at %g s", (double)due_ns * 1e-9);
        }
    }
}

#endif
