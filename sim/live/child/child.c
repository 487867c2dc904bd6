#include "sim/live/child/child.h"

#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "sim/hostport/pages.h"
#include "sim/hostport/parameters.h"
#include "sim/live/child/pacer.h"
#include "sim/run/player.h"

#define MAX_INHERITED_FD 1024
/* Firmware opens its FETs one after the other, and half a trip would mislead. */
#define TRIP_NS (100 * NS_PER_US)

struct child {
    const struct live_case *which;
    struct arena arena;
    struct session *session;
    struct play_hooks hooks;
    struct wire wire;
    struct reporter reporter;
    struct pacer pacer;
    bool is_free; /* for a task */
    const struct step *step;
    uint64_t gates; /* two bits for each pack */
    int asked_pack; /* for its parameters */
    struct parameter_list parameters;
    size_t n_parameters_told;
    int64_t polled_ns;
    int64_t acted_ns; /* when the last step that acts ended */
};

static void do_tasks(struct child *child);

static void follow_pack(struct child *child, struct bank *bank, int index)
{
    struct reporter *reporter = &child->reporter;
    struct bench *before = bank->benches[child->hooks.port];
    const struct line_news news = {bank->now_ns, LINE_TROUBLE};
    char text[40];
    traffic_report(&reporter->traffic, before, &child->wire);
    snprintf(text, sizeof text, "from here on, pack %d", index + 1);
    report_line(&child->wire, NEWS_BUS, news, text);
    report_line(&child->wire, NEWS_PORT, news, text);
    reporter->traffic.context = (struct afe_log_context){0};
    before->afe.listener = (struct afe_listener){0};
    bank->benches[index]->afe.listener = child->hooks.bus;
    reporter->pack = child->hooks.port = index;
}

static bool on_poll(void *context, struct bank *bank, bool host_port_is_free, int64_t *next_ns)
{
    (void)host_port_is_free;
    struct child *child = context;
    const struct host_port *port = &bank->benches[0]->host->client.port;
    *next_ns = pacer_poll(&child->pacer, bank, child->is_free);
    if (child->pacer.pace.pack != child->hooks.port) {
        follow_pack(child, bank, child->pacer.pace.pack);
    }
    child->hooks.pages = 0;
    const bool polls = child->pacer.pace.polls && child->which->reaches_host_port;
    for (int page = 0; page < HOST_PAGES && polls; page++) {
        child->hooks.pages |= host_page_exists(port, page) ? PAGE_BIT(page) : 0;
    }
    if (child->pacer.closes) {
        judge_end(&child->session->judge, VERDICT_SKIPPED, "%s", "");
    }
    return true;
}

static bool observe(void *context, const struct bank *bank)
{
    struct child *child = context;
    uint64_t gates = 0;
    for (int i = 0; i < bank->n_packs; i++) {
        const struct circuit_inputs *in = &bank->benches[i]->pack.in;
        gates = gates << 2 | (in->charge_gate ? 2U : 0) | (in->discharge_gate ? 1U : 0);
    }
    const bool stops = child->pacer.pace.stops_at_trip && (child->gates & ~gates) != 0;
    child->gates = gates;
    if (stops) {
        pacer_pause(&child->pacer, earlier(child->pacer.pause_ns, bank->now_ns + TRIP_NS));
    }
    reporter_observe(&child->reporter, bank);
    return stops;
}

static void tell_step(struct child *child, int32_t row, enum step_phase phase, const char *text)
{
    const struct step_news news = {child->session->bank->now_ns, row, phase};
    wire_put(&child->wire, NEWS_STEP, &news, sizeof news, text, strlen(text));
}

/* The parent must know them, since this process may not live to put them back. */
static void tell_changed(struct child *child, const struct outcome *outcome)
{
    wire_put(&child->wire, NEWS_CHANGED, NULL, 0, outcome->left_changed,
             strlen(outcome->left_changed));
    wire_flush(&child->wire);
}

static void note_step(struct child *child, const struct step *step, bool ended)
{
    child->step = step;
    if (ended && step_is_action(step)) {
        child->acted_ns = child->session->bank->now_ns;
    } else if (!ended && step->kind == STEP_PARAMETER) {
        tell_changed(child, child->session->outcome);
    }
}

static void on_step(void *context, const struct step *step, bool ended)
{
    struct child *child = context;
    note_step(child, step, ended);
    for (size_t row = 0; row < child->which->n_outline; row++) {
        if (child->which->outline[row].step == step && session_is_playing(child->session)) {
            tell_step(child, (int32_t)row, ended ? STEP_ENDED : STEP_BEGAN, "");
        }
    }
}

/* The parent hears of steps and edges in other ways. */
static void on_event(void *context, const struct event *event)
{
    struct child *child = context;
    char first_word[sizeof event->text] = "";
    if (sscanf(event->text, "pack %*[0-9]: %159s", first_word) != 1) {
        sscanf(event->text, "%159s", first_word);
    }
    const bool is_step =
        child->step != NULL && strncmp(event->text, child->step->text, sizeof event->text - 1) == 0;
    if (!is_step && channel_find_on(child->reporter.channels, 0, first_word) == NO_CHANNEL) {
        report_line(&child->wire, NEWS_NOTE, (struct line_news){event->time_ns, LINE_PLAIN},
                    event->text);
    }
}

static void on_bus(void *context, int64_t now_ns, const struct afe_transaction *transaction)
{
    traffic_note_bus(context, now_ns, transaction);
}

static bool lead_in(struct child *child, const struct step *step, struct error *err)
{
    struct session *session = child->session;
    const int64_t ready_ns = child->acted_ns + session->kind->traits.action_gap_ns;
    if (session->bank->now_ns < ready_ns) {
        session_run_until(session, ready_ns);
    }
    return session_is_playing(session) && target_before_step(session, step, true, err);
}

static void act(struct child *child, const char *json)
{
    struct error err;
    const struct step *step = live_case_compile(child->which, &child->arena, json, &err);
    bool ok = step != NULL && lead_in(child, step, &err);
    if (!session_is_playing(child->session)) {
        return;
    }
    tell_step(child, NO_ROW, STEP_BEGAN, json);
    /* Firmware that takes the whole process with it must not take this news too. */
    pacer_report(&child->pacer, child->session->bank);
    if (ok) {
        note_step(child, step, false);
        ok = play_extra_step(child->session, step, &err);
        note_step(child, step, true);
    }
    if (session_is_playing(child->session)) {
        tell_step(child, NO_ROW, ok ? STEP_ENDED : STEP_REFUSED, ok ? "" : err.text);
    }
}

static void tell_parameters(struct child *child)
{
    while (child->n_parameters_told < child->parameters.count) {
        wire_put(&child->wire, NEWS_PARAMETER, &child->parameters.items[child->n_parameters_told++],
                 sizeof(struct host_parameter), NULL, 0);
    }
}

/* The list takes many seconds, so actions and polls get their turns between its requests. */
static bool carry_politely(void *context, const struct host_message *request, int attempts,
                           struct error *err)
{
    struct child *child = context;
    struct session *session = child->session;
    const struct host_channel channel = session_channel_to(session, child->asked_pack);
    tell_parameters(child);
    do_tasks(child);
    if (session->bank->now_ns - child->polled_ns >= HOST_STALE_NS / 2) {
        child->polled_ns = session->bank->now_ns;
        session_read_afresh(session, child->hooks.pages | PORT_BIT(child->hooks.port));
    }
    return channel.carry(channel.context, request, attempts, err);
}

static void read_parameters(struct child *child, int index)
{
    child->asked_pack = index;
    struct host_channel channel = {&child->session->ports[index].view->client, carry_politely,
                                   child};
    struct host_port port;
    struct error err;
    child->parameters.count = child->n_parameters_told = 0;
    const bool ok = host_port_require(child->which->board, &port, (struct location){0}, &err) &&
                    (child->which->reaches_host_port || fail_with(&err, "add --host-port")) &&
                    host_parameters_list(&channel, &child->arena, &child->parameters, &err);
    tell_parameters(child);
    if (session_is_playing(child->session)) {
        wire_put(&child->wire, NEWS_PARAMETERS, NULL, 0, err.text, ok ? 0 : strlen(err.text));
    }
}

static void do_tasks(struct child *child)
{
    for (const struct task *task = NULL;
         session_is_playing(child->session) && (task = pacer_take_task(&child->pacer)) != NULL;) {
        task->json != NULL ? act(child, task->json) : read_parameters(child, task->pack);
    }
}

static void tell_verdict(struct child *child, enum verdict verdict, const char *cause)
{
    const struct verdict_news news = {child->session->bank->now_ns, verdict};
    pacer_report(&child->pacer, child->session->bank);
    wire_put(&child->wire, NEWS_VERDICT, &news, sizeof news, cause, strlen(cause));
    wire_flush(&child->wire);
}

/* A line of the log has room for one clause. */
static void tell_open_gates(struct child *child, const struct outcome *outcome)
{
    for (size_t i = 0; i < outcome->open_gates.n_lines; i++) {
        const char *line = outcome->open_gates.lines[i];
        const int opening_len = (int)(strstr(line, " off: ") + strlen(" off: ") - line);
        for (const char *clause = line + opening_len; *clause != '\0';) {
            const size_t len = strcspn(clause, ";");
            char text[sizeof outcome->open_gates.lines[i]];
            snprintf(text, sizeof text, "%.*s%.*s", opening_len, line, (int)len, clause);
            report_line(&child->wire, NEWS_NOTE, (struct line_news){outcome->time_ns, LINE_PLAIN},
                        text);
            clause += len + strspn(clause + len, "; ");
        }
    }
}

static void tell_failure(struct child *child, bool in_scenario)
{
    const struct outcome *outcome = child->session->outcome;
    struct error text = {""};
    if (outcome->always != NULL) {
        error_append(&text, "Line %d, always %s: ", outcome->always->at.line,
                     outcome->always->text);
    } else if (in_scenario && outcome->step != NULL && !child->pacer.closes) {
        error_append(&text, "Line %d, %s: ", outcome->step->at.line, outcome->step->text);
    }
    error_append(&text, "%s%s%s", outcome->cause, outcome->seen[0] != '\0' ? ". Seen: " : "",
                 outcome->seen);
    tell_open_gates(child, outcome);
    tell_verdict(child, outcome->verdict, text.text);
}

static void play(struct child *child)
{
    struct session *session = child->session;
    if (child->which->n_outline > 0) {
        play_body(session);
        target_review(session);
        if (!session_is_playing(session)) {
            tell_failure(child, true);
            return;
        }
        tell_verdict(child, VERDICT_PASSED, "");
        session->poll_due_ns = session->bank->now_ns;
        pacer_pause(&child->pacer, session->bank->now_ns);
    }
    while (session_is_playing(session)) {
        child->is_free = true;
        session_advance(session, NEVER, 0);
        child->is_free = false;
        do_tasks(child);
    }
    tell_failure(child, false);
}

/* The parent's display connection and signal handlers are not the firmware's to use. With a real
 * board, this process outlives the parent for as long as it takes to put the board back. */
static void detach(int kept_fd, bool keeps_state)
{
    for (int fd = STDERR_FILENO + 1; fd < MAX_INHERITED_FD; fd++) {
        if (fd != kept_fd) {
            close(fd);
        }
    }
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, keeps_state ? SIG_IGN : SIG_DFL);
    signal(SIGHUP, keeps_state ? SIG_IGN : SIG_DFL);
    prctl(PR_SET_PDEATHSIG, keeps_state ? 0 : SIGKILL);
}

static void close_session(struct child *child)
{
    const struct outcome *outcome = child->session->outcome;
    session_close(child->session);
    if (outcome->left_changed[0] != '\0') {
        fprintf(stderr, "%s\n" LEFT_CHANGED "%s\n", outcome->cause, outcome->left_changed);
    }
    child->wire.holds_back = false;
    tell_changed(child, outcome);
}

void child_main(const struct live_case *which, const struct channels *channels, struct pace pace,
                int fd)
{
    struct arena arena = {0};
    struct child *child = arena_alloc(&arena, sizeof *child);
    struct play_options options = which->play;
    const struct target_traits *traits = live_case_traits(which);
    detach(fd, traits->keeps_state);
    child->which = which;
    child->wire.fd = fd;
    /* A window that is slow to listen must not make a real board's values late. */
    child->wire.holds_back = traits->is_real_time;
    reporter_init(&child->reporter, &arena, channels, &child->wire);
    child->pacer = (struct pacer){&child->reporter, pace, .n_orders = 1,
                                  .is_unstoppable = traits->is_real_time};
    /* Until then, the session before this one may have the board. */
    if (traits->keeps_state && !pacer_await_start(&child->pacer)) {
        _exit(0);
    }
    child->hooks =
        (struct play_hooks){.poll = on_poll,
                            .context = child,
                            .observe = observe,
                            .on_step = on_step,
                            .events = {on_event, child},
                            .bus = {.hear = on_bus, .context = &child->reporter.traffic}};
    options.hooks = &child->hooks;
    child->session =
        session_open(which->scenario, &options, arena_alloc(&arena, outcome_size(which->scenario)));
    child->reporter.session = child->session;
    child->pacer.is_led = target_report(child->session).sets_pace;
    can_traffic_listen(&child->reporter.traffic.can, &child->session->bank->inverter_bus,
                       scope_dbc(&which->scenario->scope));
    play(child);
    close_session(child);
    _exit(0);
}
