#include "sim/run/session.h"

#include "sim/inverter/peers.h"
#include "sim/record/bus_log.h"
#include "sim/record/can_log.h"
#include "sim/record/plots.h"
#include "sim/record/trace.h"

static bool observe(void *context, const struct bank *bank)
{
    struct session *session = context;
    const struct play_hooks *hooks = session->hooks;
    if (session->trace != NULL) {
        trace_sample(session->trace, bank);
    }
    if (session->kind->observe != NULL && session->target != NULL) {
        session->kind->observe(session->target);
    }
    const bool calls =
        hooks->observe != NULL && hooks->observe(hooks->context, bank) && hooks->poll != NULL;
    if (calls) {
        session->poll_due_ns = bank->now_ns;
    }
    const bool decided = !session->steps_are_over && judge_observe(&session->judge);
    if (session->plots != NULL) {
        plots_sample(session->plots, bank);
    }
    return decided || calls;
}

static unsigned judged_pages(const struct session *session)
{
    return session->steps_are_over ? 0 : judge_pages(&session->judge);
}

bool session_is_playing(struct session *session)
{
    if (session->bank->diverged) {
        judge_end(&session->judge, VERDICT_BROKEN,
                  "the pack model holds a NaN or an infinity; check the cell file and the last "
                  "steps for values that are not physical");
    }
    return session->outcome->verdict == VERDICT_UNDECIDED;
}

static void poll_hooks(struct session *session)
{
    const struct play_hooks *hooks = session->hooks;
    if (session->bank->now_ns >= session->poll_due_ns &&
        !hooks->poll(hooks->context, session->bank,
                     !host_link_is_active(session->ports[hooks->port].view),
                     &session->poll_due_ns)) {
        judge_end(&session->judge, session->steps_are_over ? VERDICT_PASSED : VERDICT_SKIPPED, "%s",
                  "");
    }
}

void session_advance(struct session *session, int64_t until_ns, unsigned pages)
{
    until_ns = earlier(until_ns, host_ports_prepare(session, pages | judged_pages(session)));
    const bool has_peers = session->bank->inverter_bus.peers != NULL;
    if (has_peers) {
        until_ns = earlier(until_ns, peers_due_ns(session->bank));
    }
    struct error err;
    const enum target_status status =
        session->target->run(session->target, earlier(until_ns, session->poll_due_ns), &err);
    if (status != TARGET_RUNNING) {
        judge_end(&session->judge, status == TARGET_BMS_FAILED ? VERDICT_FAILED : VERDICT_BROKEN,
                  "%s", err.text);
        return;
    }
    if (host_ports_run(session)) {
        observe(session, session->bank);
    }
    if (has_peers) {
        peers_run(session->bank);
    }
    poll_hooks(session);
}

void session_run_until(struct session *session, int64_t until_ns)
{
    do {
        session_advance(session, until_ns, 0);
    } while (session_is_playing(session) && session->bank->now_ns < until_ns);
}

void session_read_afresh(struct session *session, unsigned pages)
{
    const int64_t from_ns = session->bank->now_ns;
    while (session_is_playing(session) && !host_link_has_asked(session->bank, pages, from_ns)) {
        session_advance(session, NEVER, pages);
    }
}

static void await_client(struct session *session, const struct host_client *client)
{
    while (session_is_playing(session) && host_client_is_busy(client)) {
        session_advance(session, NEVER, 0);
    }
}

/* The polls get a turn before each request, so that what the judge watches does not go stale. */
static bool carry(void *context, const struct host_message *request, int attempts,
                  struct error *err)
{
    const struct session_port *port = context;
    struct session *session = port->session;
    struct host_client *client = &port->view->client;
    session_read_afresh(session, judged_pages(session));
    await_client(session, client);
    host_client_ask(client, request, attempts);
    await_client(session, client);
    return session_is_playing(session) || fail_with(err, "the case has ended");
}

struct host_channel session_channel_to(struct session *session, int index)
{
    struct session_port *port = &session->ports[index];
    return (struct host_channel){&port->view->client, carry, port};
}

struct host_channel session_channel(struct session *session)
{
    return session_channel_to(session, session->hooks->port);
}

/* Beside the bench's own signals, a trace has those that the scenario reads from the ports. */
static struct trace *open_trace(struct session *session, const char *path, struct error *err)
{
    const struct scope *scope = &session->scenario->scope;
    const size_t count = scope->n_reported + scope->n_on_bus;
    struct signal *signals = arena_alloc(&session->arena, count * sizeof *signals);
    for (size_t i = 0; i < count; i++) {
        signals[i] =
            i < scope->n_reported ? scope->reported[i] : scope->on_bus[i - scope->n_reported];
    }
    return trace_open(&session->arena, path, session->bank, signals, count, err);
}

static bool open_recorders(struct session *session, const struct play_options *options,
                           struct error *err)
{
    struct bank *bank = session->bank;
    if (options->trace_path != NULL) {
        session->trace = open_trace(session, options->trace_path, err);
        if (session->trace == NULL) {
            return false;
        }
    }
    if (options->draws_plots) {
        session->plots = plots_open(&session->arena, session->scenario, session->outcome);
        if (session->plots == NULL) {
            return fail_with(err, "out of memory for the plots");
        }
    }
    bank->observer = (struct bank_observer){observe, session};
    bank->benches[session->hooks->port]->afe.listener = session->hooks->bus;
    if (options->bus_log_path != NULL) {
        session->bus_log = bus_log_open(&session->arena, options->bus_log_path, bank, err);
        if (session->bus_log == NULL) {
            return false;
        }
    }
    if (options->can_log_path != NULL) {
        session->can_log =
            can_log_open(&session->arena, options->can_log_path, &bank->inverter_bus, err);
        if (session->can_log == NULL) {
            return false;
        }
    }
    return true;
}

/* Returns the verdict that a failure deserves, and VERDICT_UNDECIDED if there was none. */
static enum verdict start(struct session *session, const struct play_options *options,
                          struct error *err)
{
    if (!open_recorders(session, options, err)) {
        return VERDICT_BROKEN;
    }
    if (!target_check_board(options, session->bank->board, err)) {
        return VERDICT_BAD_INPUT;
    }
    if (!target_can_play(options, session->scenario, err)) {
        return VERDICT_SKIPPED;
    }
    session->target = session->kind->open(session, options, err);
    return session->target != NULL ? VERDICT_UNDECIDED : VERDICT_BROKEN;
}

static void watch_log(struct bank *bank, const struct scope *scope)
{
    uint64_t *n_lines = arena_alloc(&bank->arena, scope->n_phrases * sizeof *n_lines);
    bank->log = (struct log_watch){scope->phrases, n_lines, scope->n_phrases};
}

struct session *session_open(const struct scenario *scenario, const struct play_options *options,
                             struct outcome *outcome)
{
    static const struct play_hooks nobody;
    struct arena arena = {0};
    struct session *session = arena_alloc(&arena, sizeof *session);
    struct bench_start from = scenario->start;
    struct error err;
    from.seed = options->seed;
    from.step_ns = options->step_ns;
    session->arena = arena;
    session->scenario = scenario;
    session->outcome = outcome;
    session->kind = options->target;
    session->hooks = options->hooks != NULL ? options->hooks : &nobody;
    session->poll_due_ns = session->hooks->poll != NULL ? 0 : NEVER;
    outcome->timeline.listener = session->hooks->events;
    session->bank = bank_open(scenario->scope.board, from, scenario->packs, scenario->scope.n_packs,
                              &outcome->timeline);
    watch_log(session->bank, &scenario->scope);
    host_ports_open(session);
    for (size_t i = 0; i < scenario->scope.n_probes; i++) {
        peers_watch(session->bank, &scenario->scope.probes[i]);
    }
    judge_init(&session->judge, &session->arena, scenario, session->bank, outcome);
    const enum verdict verdict = start(session, options, &err);
    if (verdict != VERDICT_UNDECIDED) {
        judge_end(&session->judge, verdict, "%s", err.text);
    } else if (session_is_playing(session)) {
        observe(session, session->bank);
    }
    return session;
}

static void sum_afe_warnings(struct session *session)
{
    for (int i = 0; i < session->n_ports; i++) {
        for (int warning = 0; warning < AFE_WARNINGS; warning++) {
            session->outcome->afe_warnings[warning] +=
                session->ports[i].bench->afe.warnings[warning];
        }
    }
}

void session_close(struct session *session)
{
    struct error err;
    if (session->target != NULL) {
        session->target->close(session->target);
    }
    if (session->bus_log != NULL && !bus_log_close(session->bus_log, &err)) {
        judge_end(&session->judge, VERDICT_BROKEN, "%s", err.text);
    }
    if (session->can_log != NULL && !can_log_close(session->can_log, &err)) {
        judge_end(&session->judge, VERDICT_BROKEN, "%s", err.text);
    }
    const bool passed = session_is_playing(session);
    /* A failure matters more than its lost trace, but a pass must not hide one. */
    if (session->trace != NULL && !trace_close(session->trace, &err)) {
        judge_end(&session->judge, VERDICT_BROKEN, "%s", err.text);
    } else if (passed) {
        judge_end(&session->judge, VERDICT_PASSED, "%s", "");
    }
    sum_afe_warnings(session);
    if (session->plots != NULL) {
        plots_close(session->plots);
    }
    session->outcome->finished = true;
    bank_close(session->bank);
    struct arena arena = session->arena;
    arena_free(&arena);
}
