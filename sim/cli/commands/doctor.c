/* packsim doctor: checks a dongle and its wiring to a board. */
#include "sim/cli/options/planning.h"
#include "sim/cli/options/playing.h"
#include "sim/cli/options/ports.h"
#include "sim/hardware/checkup/checkup.h"

#define LISTEN_NS (3 * NS_PER_S)

static bool read_options(struct invocation *call, struct plan *plan, struct checkup *checkup,
                         struct error *err)
{
    if (call->arguments.count > 0) {
        return fail_with(err, "doctor takes only options; name a port with --dongle %s",
                         call->arguments.paths[0]);
    }
    if (!options_hardware(call, &checkup->options, err) ||
        !option_duration(call, "--duration", 0.1, SECONDS_PER_DAY, &checkup->duration_ns, err) ||
        !plan_check_overrides(plan, err)) {
        return false;
    }
    if (plan->n_boards > 1) {
        return fail_with(err, "doctor takes one board at a time; see: packsim list boards");
    }
    checkup->options.dongle = checkup->options.dongle != NULL ? checkup->options.dongle : "auto";
    checkup->board = plan->n_boards > 0 ? plan->boards[0].board : NULL;
    return checkup->board == NULL || pin_map_read(&checkup->map, checkup->board, err);
}

static enum exit_status run(struct invocation *call)
{
    struct plan plan = {.library = &call->library,
                        .board_override = option_text(call, "--board"),
                        .afe_override = option_text(call, "--afe")};
    struct checkup checkup = {.out = stdout, .duration_ns = LISTEN_NS};
    struct error err;
    enum exit_status status = EXIT_PASSED;
    if (!read_options(call, &plan, &checkup, &err)) {
        status = complain(&err, EXIT_BAD_INPUT);
    } else if (!checkup_run(&checkup, &err)) {
        fflush(stdout);
        status = complain(&err, EXIT_BROKEN);
    } else if (checkup.n_problems > 0) {
        status = EXIT_FAILED;
    }
    plan_free(&plan);
    return status;
}

static const struct option_help options[] = {
    {"--board", "ID|FILE",
     "the board that is wired to it; without this, only the dongle is checked"},
    {"--afe", "CHIP", "use this AFE instead of the board's own"},
    DONGLE_OPTIONS,
    {"--duration", "TIME", "how long to listen (default 3s)"},
    {0},
};

const struct command doctor_command = {
    .name = "doctor",
    .arguments = "[OPTION...]",
    .summary = "Checks a dongle and its wiring to a real board.\nIt resets the board, plays a "
               "healthy pack at rest, and reports on the bus and on each pin.",
    .example = "packsim doctor --board seplos-v3 --host-port /dev/ttyUSB0",
    .options = options,
    .run = run,
};
