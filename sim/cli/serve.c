/* packsim serve: a live battery for other software. */
#include <stdlib.h>

#include "sim/cli/playing.h"
#include "sim/cli/port_options.h"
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

static bool read_options(const struct invocation *call, struct play_options *play,
                         struct error *err)
{
    server = (struct server){.duration_ns = NEVER, .interrupted = &interrupted};
    if (call->arguments.count > 0) {
        return fail_with(err, "serve takes only options; for a scenario, write --scenario %s",
                         call->arguments.paths[0]);
    }
    return option_is_given(call, "--host-pty", err) && read_speed(call, &server.speed, err) &&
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

static enum exit_status serve(struct invocation *call)
{
    const bool has_scenario = option_text(call, "--scenario") != NULL;
    const struct audience audience = {.attend = server_attend,
                                      .on_last_step = has_scenario ? announce_end : NULL,
                                      .context = &server};
    const char *link = option_text(call, "--host-pty");
    struct play_options play = {.audience = &audience};
    struct error err;
    struct plan_case which = {.name = "serve", .board = option_board(call, &err)};
    const struct scenario *scenario = which.board != NULL && read_options(call, &play, &err)
                                          ? read_scenario(call, &which, &err)
                                          : NULL;
    struct host_port port;
    catch_signals();
    if (scenario == NULL ||
        !host_port_require(scenario->scope.board, &port, (struct location){0}, &err) ||
        !server_open_pty(&server, PACKSIM_UART_HOST, link, &err)) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    printf("Serving %s on %s: %s, address %u, %u baud. Ctrl-C stops it.\n", which.board->id, link,
           port.protocol->name, port.address, port.baud);
    fflush(stdout);
    struct outcome *outcome = arena_alloc(&call->arena, outcome_size(scenario));
    play_case(scenario, &play, outcome);
    server_close(&server);
    return report(call, &which, scenario, outcome);
}

static const struct option_help options[] = {
    {"--board", "ID|FILE", "the board to serve"},
    {"--host-pty", "LINK", "make this link to a terminal that is the board's host port"},
    {"--scenario", "FILE", "play this once; then its last state holds"},
    {"--duration", "T", "stop after this much simulated time"},
    {"--speed", "N", "simulated seconds in a real one (default 1)"},
    PLAY_OPTIONS,
    {0},
};

const struct command serve_command = {
    .name = "serve",
    .arguments = "--board ID|FILE --host-pty LINK [OPTION...]",
    .summary = "Puts a live battery on a pseudo-terminal, for other software to talk to.",
    .example = "packsim serve --board seplos-v3 --host-pty /tmp/bms",
    .options = options,
    .run = serve,
};
