#include "sim/hardware/checkup/checkup.h"

#include "sim/bench/lines/host_link.h"

#define REPLY_NS (3 * NS_PER_S)

struct visit {
    struct timeline timeline;
    struct bank *bank;
    struct host_view host;
    struct dongle_target dongle;
};

static bool run_until(struct visit *visit, int64_t until_ns, struct error *err)
{
    struct target *target = &visit->dongle.target;
    return target->run(target, until_ns, err) == TARGET_RUNNING;
}

static bool ask_host_port(struct checkup *checkup, struct visit *visit, struct error *err)
{
    struct host_view *host = &visit->host;
    struct bench *bench = visit->bank->benches[0];
    const int64_t from_ns = bench->now_ns;
    host->wanted = PAGE_BIT(0);
    while (!host_view_has_asked(host, host->wanted, from_ns)) {
        if (!run_until(visit, earlier(host_link_due_ns(host, bench), bench->now_ns + REPLY_NS),
                       err)) {
            return false;
        }
        host_link_run(host, bench, (struct port_listener){0});
    }
    if (host_view_has_failed(host, host->wanted)) {
        checkup_note(
            checkup, "host port",
            "check --host-port, \"host\" in the board file, and that A and B are not swapped", "%s",
            host->trouble.text);
    } else {
        checkup_note(checkup, "host port", NULL, "%s answers in %s", checkup->options.host_port,
                     host->client.port.protocol->name);
    }
    return true;
}

static bool examine(struct checkup *checkup, struct visit *visit, struct error *err)
{
    struct dongle_target *dongle = &visit->dongle;
    if (!dongle_target_open(dongle, visit->bank, &checkup->map, &checkup->options,
                            LINK_COUNT_UNDERRUNS, err)) {
        return false;
    }
    checkup_dongle(checkup, &dongle->feed.link);
    fflush(checkup->out);
    if (!run_until(visit, checkup->duration_ns, err)) {
        return false;
    }
    checkup_note(checkup, "timing", NULL, "values were up to %s late, of %s allowed",
                 duration_format(dongle->lateness.values_ns).text,
                 duration_format(dongle->lateness.allowed_ns).text);
    checkup_bus(checkup, &dongle->stats);
    checkup_pins(checkup, &dongle->stats, visit->bank->benches[0]);
    return dongle->host.path == NULL || ask_host_port(checkup, visit, err);
}

static bool visit_board(struct checkup *checkup, struct visit *visit, struct error *err)
{
    visit->bank = bank_open(checkup->board, (struct bench_start){.soc = 0.5, .temperature_c = 25},
                            NULL, 0, &visit->timeline);
    host_link_open(&visit->host, visit->bank->benches[0]);
    const bool ok = examine(checkup, visit, err);
    visit->dongle.target.close(&visit->dongle.target);
    bank_close(visit->bank);
    return ok;
}

static bool visit_dongle(struct checkup *checkup, struct dongle_link *link, struct error *err)
{
    if (!dongle_link_open(link, &checkup->options, err)) {
        return false;
    }
    checkup_dongle(checkup, link);
    fputs("\nAdd --board to check the wiring too.\n", checkup->out);
    dongle_link_close(link);
    return true;
}

bool checkup_run(struct checkup *checkup, struct error *err)
{
    struct arena arena = {0};
    struct visit *visit = arena_alloc(&arena, sizeof *visit);
    const bool ok = checkup->board != NULL ? visit_board(checkup, visit, err)
                                           : visit_dongle(checkup, &visit->dongle.feed.link, err);
    arena_free(&arena);
    return ok;
}
