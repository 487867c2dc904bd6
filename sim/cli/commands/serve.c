/* packsim serve: a live battery for other software. */
#include <stdlib.h>

#include "sim/cli/options/playing.h"
#include "sim/cli/options/ports.h"
#include "sim/hostport/protocol.h"
#include "sim/report/details.h"
#include "sim/run/player.h"
#include "sim/scenario/matrix.h"
#include "sim/serve/server.h"

#define AT_REST "{\"steps\": [{\"wait\": \"0 s\"}]}"

/* Signal handlers, and firmware that calls exit(), have no other way to these. */
static volatile sig_atomic_t interrupted;
static struct server server;

static void interrupt(int number)
{
    (void)number;
    interrupted = true;
}

static void remove_links(void)
{
    server_close(&server);
}

static bool read_speed(const struct invocation *call, double *speed, struct error *err)
{
    const char *text = option_text(call, "--speed");
    char *end = NULL;
    *speed = strtod(text != NULL ? text : "1", &end);
    return (*end == '\0' && *speed >= 1e-3 && *speed <= 1e4) ||
           fail_with(err, "--speed takes a factor from 0.001 to 10000, not \"%s\"", text);
}

static bool has_a_port(const struct invocation *call, struct error *err)
{
    static const char *const ports[] = {"--host-pty", "--inverter-pty", "--slcan-pty", "--can"};
    for (size_t i = 0; i < LENGTH_OF(ports); i++) {
        if (option_text(call, ports[i]) != NULL) {
            return true;
        }
    }
    return fail_with(err, "serve needs a port: --host-pty LINK, --inverter-pty LINK, --slcan-pty "
                          "LINK or --can IFACE");
}

static bool read_options(struct invocation *call, struct play_options *play, struct error *err)
{
    server = (struct server){.duration_ns = NEVER, .interrupted = &interrupted};
    if (call->arguments.count > 0) {
        return fail_with(err, "serve takes only options; for a scenario, write --scenario %s",
                         call->arguments.paths[0]);
    }
    return has_a_port(call, err) && read_speed(call, &server.speed, err) &&
           option_duration(call, "--duration", 1e-3, 1e9, &server.duration_ns, err) &&
           options_play(call, play, err);
}

static const struct scenario *read_scenario(struct invocation *call, struct plan_case *which,
                                            struct error *err)
{
    struct arena *arena = &call->arena;
    const char *path = option_text(call, "--scenario");
    const struct json *document =
        path != NULL ? json_load(arena, path, err) : json_parse(arena, "serve", AT_REST, err);
    const size_t n_cases =
        document != NULL && scenario_check_keys(document, err) ? matrix_count(document, err) : 0;
    if (n_cases > 1) {
        error_set(err, json_get(document, "matrix")->at,
                  "serve plays one case, and this matrix makes %zu; keep one value of each",
                  n_cases);
    }
    which->document = n_cases == 1 ? matrix_expand(arena, document, 0, document, err) : NULL;
    const struct scenario *scenario =
        which->document != NULL
            ? scenario_read(arena, &call->library, which->document, which->board, err)
            : NULL;
    if (scenario != NULL && scenario->skip_reason != NULL) {
        error_set(err, scenario->at, "this scenario does not suit %s: it %s", which->board->id,
                  scenario->skip_reason);
        return NULL;
    }
    return scenario;
}

static void announce_end(void *context)
{
    (void)context;
    puts("The scenario has ended; its last state holds.");
    fflush(stdout);
}

static enum exit_status report(struct invocation *call, const struct plan_case *which,
                               const struct scenario *scenario, const struct outcome *outcome)
{
    struct result result;
    if (outcome->verdict == VERDICT_PASSED || outcome->verdict == VERDICT_SKIPPED) {
        printf("Stopped at %s%s\n", duration_format(outcome->time_ns).text,
               outcome->verdict == VERDICT_SKIPPED ? ", before the scenario's end" : "");
        return EXIT_PASSED;
    }
    result_played(&result, &call->arena, which, scenario, outcome);
    details_write_failure(stderr, &result, "");
    return outcome->verdict == VERDICT_FAILED      ? EXIT_FAILED
           : outcome->verdict == VERDICT_BAD_INPUT ? EXIT_BAD_INPUT
                                                   : EXIT_BROKEN;
}

static void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    for (size_t i = 0; i < LENGTH_OF(numbers); i++) {
        struct sigaction before;
        sigaction(numbers[i], &(struct sigaction){.sa_handler = interrupt}, &before);
        /* nohup means to go on. */
        if (numbers[i] == SIGHUP && before.sa_handler == SIG_IGN) {
            signal(SIGHUP, SIG_IGN);
        }
    }
    atexit(remove_links);
}

static bool open_links(const struct invocation *call, const struct board *board, struct error *err)
{
    const char *host_link = option_text(call, "--host-pty");
    struct host_port port;
    return (host_link == NULL || host_port_require(board, &port, (struct location){0}, err)) &&
           server_open_links(&server, host_link, option_text(call, "--inverter-pty"),
                             option_text(call, "--slcan-pty"), err);
}

static bool choose_pack(const struct invocation *call, const struct scenario *scenario,
                        struct error *err)
{
    const int n_packs = scenario->scope.n_packs;
    uint64_t pack = 1;
    if (n_packs == 0 && option_text(call, "--pack") != NULL) {
        return fail_with(err,
                         "--pack chooses among a bank's packs; add a --scenario with \"packs\"");
    }
    const bool ok =
        n_packs == 0 || option_integer(call, "--pack", 1, (uint64_t)n_packs, &pack, err);
    server.pack = (int)pack - 1;
    return ok;
}

static uint8_t host_address(const struct scenario *scenario)
{
    const struct board *board = scenario->scope.board;
    return host_link_address(board, figures_have(&board->figures, "bank.automatic"), server.pack,
                             scenario->packs != NULL ? scenario->packs[server.pack].address : 0);
}

static void announce_ports(const struct scenario *scenario)
{
    const struct board *board = scenario->scope.board;
    const struct can_port *can = &server.can.keeper.port;
    printf("Serving %s. Ctrl-C stops it.\n", board->id);
    if (scenario->scope.n_packs > 0) {
        printf("  a bank of %d; the host port is that of pack %d\n", scenario->scope.n_packs,
               server.pack + 1);
    }
    if (server.host.link != NULL) {
        const struct host_port port = host_port_of(board);
        printf("  host port on %s: %s, address %u, %u baud\n", server.host.link,
               port.protocol->name, host_address(scenario), port.baud);
    }
    if (server.rs485.pty.link != NULL) {
        printf("  inverter RS485 on %s\n", server.rs485.pty.link);
    }
    if (server.can.slcan.pty.link != NULL) {
        printf("  CAN on %s: SLCAN\n", server.can.slcan.pty.link);
    }
    if (can->driver != NULL) {
        printf(can->bit_rate != 0 ? "  CAN on %s: %u bit/s\n" : "  CAN on %s\n", can->settings.name,
               can->bit_rate);
    }
    fflush(stdout);
}

static enum exit_status serve(struct invocation *call)
{
    const bool has_scenario = option_text(call, "--scenario") != NULL;
    struct play_hooks hooks = {.poll = server_poll,
                               .on_last_step = has_scenario ? announce_end : NULL,
                               .context = &server};
    struct play_options play = {.hooks = &hooks};
    struct error err;
    struct plan_case which = {.name = "serve", .board = option_board(call, &err)};
    const struct scenario *scenario = which.board != NULL && read_options(call, &play, &err)
                                          ? read_scenario(call, &which, &err)
                                          : NULL;
    struct can_settings can = {.sends = true};
    catch_signals();
    if (scenario == NULL || !choose_pack(call, scenario, &err) ||
        !options_can(call, scenario->scope.board, &can, &err) ||
        !open_links(call, scenario->scope.board, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    if (can.name != NULL && !can_keeper_open(&server.can.keeper, can, &err)) {
        return complain(&err, EXIT_BROKEN);
    }
    hooks.port = server.pack;
    announce_ports(scenario);
    struct outcome *outcome = arena_alloc(&call->arena, outcome_size(scenario));
    play_case(scenario, &play, outcome);
    server_close(&server);
    return server.can.keeper.is_gone ? complain(&server.can.keeper.err, EXIT_BROKEN)
                                     : report(call, &which, scenario, outcome);
}

static const struct option_help options[] = {
    {"--board", "ID|FILE", "the board to serve"},
    {"--host-pty", "LINK", "make this link to a terminal that is the board's host port"},
    {"--inverter-pty", "LINK", "the same for its RS485 port to the inverter"},
    {"--slcan-pty", "LINK", "the same for an SLCAN adapter on its CAN bus"},
    CAN_OPTIONS,
    {"--scenario", "FILE", "play this once; then its last state holds"},
    {"--pack", "N", "if that has a bank, the pack whose host port is served (default 1)"},
    {"--duration", "T", "stop after this much simulated time"},
    {"--speed", "N", "simulated seconds in a real one (default 1)"},
    HOST_OPTIONS,
    {0},
};

const struct command serve_command = {
    .name = "serve",
    .arguments =
        "--board ID|FILE --host-pty|--inverter-pty|--slcan-pty LINK|--can IFACE [OPTION...]",
    .summary =
        "Puts a live battery on pseudo-terminals or a CAN bus, for other software to talk to.",
    .example = "packsim serve --board seplos-v3 --host-pty /tmp/bms",
    .options = options,
    .run = serve,
};
