#include "sim/hardware/link/remote_afe.h"

static void power_on(struct afe *afe, const struct afe_config *config, const struct afe_inputs *in,
                     int64_t now_ns)
{
    (void)config;
    (void)in;
    (void)now_ns;
    ((struct remote_afe *)afe)->restarts++;
}

static void sense(struct afe *afe, const struct afe_inputs *in, int64_t now_ns)
{
    (void)afe;
    (void)in;
    (void)now_ns;
}

static void advance(struct afe *afe, int64_t now_ns)
{
    (void)now_ns;
    afe->due_ns = AFE_NEVER;
}

void remote_afe_fit(struct remote_afe *remote, struct bench *bench)
{
    *remote = (struct remote_afe){
        .afe.due_ns = AFE_NEVER,
        .chip = {.max_clock_hz = UINT32_MAX,
                 .power_on = power_on,
                 .sense = sense,
                 .advance = advance},
    };
    afe_link_fit(&bench->afe, &remote->chip, &remote->afe);
    bank_apply(bench->bank);
}
