#include "sim/live/live.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/live/child/child.h"

/* Keeps one update short however fast the child talks. */
#define MAX_MESSAGES 20000

/* A pin without a wire gets no value, and what no case may read cannot be expected. */
static void limit_channels(const struct live_case *which, struct channels *channels)
{
    for (struct channel *channel = channels->items; channel < channels->items + channels->count;
         channel++) {
        if (!target_can_see(&which->play, which->board, channel->signal)) {
            channel->notable = false;
            channel->is_unwired = !channel->reported && channel->signal.kind->set == NULL;
        }
    }
}

static bool prepare_tracks(struct live *live, struct error *err)
{
    const struct figures *figures = &live->which.board->figures;
    live->channels = channels_of(live->which.board, live_n_packs(live), &live->arena);
    limit_channels(&live->which, &live->channels);
    const size_t n_packs = live_n_packs(live) > 0 ? (size_t)live_n_packs(live) : 1;
    const size_t n_bytes =
        LIVE_HISTORY_BYTES * (n_packs < LIVE_HISTORY_PACKS ? n_packs : LIVE_HISTORY_PACKS);
    live->tracks = arena_alloc(&live->arena, live->channels.count * sizeof *live->tracks);
    live->rows = arena_alloc(&live->arena, (live->which.n_outline + 1) * sizeof *live->rows);
    for (size_t i = 0; i < live->channels.count; i++) {
        struct history *history = &live->tracks[i].history;
        history->limit = n_bytes / sizeof(struct sample) / live->channels.count;
        history->held = live->channels.items[i].held;
        history_extend(history, 0, NAN);
        live->tracks[i].edge_ns = -1;
    }
    for (struct figures *own = live->figures; own < live->figures + n_packs; own++) {
        for (size_t i = 0; i < figures->count; i++) {
            *ARENA_APPEND(&live->arena, own->items, own->count) = figures->items[i];
        }
    }
    return live->channels.count <= MAX_CHANNELS ||
           fail_with(err,
                     "this bank has %zu signals, and a live bench follows at most %zu; use fewer "
                     "packs, or packsim run",
                     live->channels.count, MAX_CHANNELS);
}

static bool start_child(struct live *live, struct error *err)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return fail_with(err, "cannot open a socket: %s", strerror(errno));
    }
    fflush(NULL);
    live->child = fork();
    if (live->child == 0) {
        child_main(&live->which, &live->channels, live->pace, ends[1]);
    }
    live->wire.fd = ends[0];
    live->holds_board = live->child > 0 && live_traits(live)->keeps_state;
    close(ends[1]);
    return live->child > 0 || fail_with(err, "cannot start a process: %s", strerror(errno));
}

struct live *live_start(const struct live_setup *setup, const struct library *library,
                        struct pace pace, struct error *err)
{
    struct live *live = calloc(1, sizeof *live);
    if (live == NULL) {
        error_set(err, (struct location){0}, "out of memory");
        return NULL;
    }
    live->wire.fd = -1;
    live->pace = pace;
    live->pace.pack = 0;
    /* The start counts as an order, so that the session is busy until the child has reported. */
    live->n_orders = 1;
    if (live_case_prepare(&live->which, setup, library, err)) {
        live->phase = live->which.n_outline > 0 ? LIVE_PLAYING : LIVE_OPEN;
        live->recording.is_of_real_board = live_traits(live)->is_real_time;
        if (prepare_tracks(live, err) && start_child(live, err)) {
            return live;
        }
    }
    live_free(live);
    return NULL;
}

/* Returns its wait status. */
static int stop_child(struct live *live)
{
    int status = 0;
    if (live->child > 0) {
        live->holds_board ? shutdown(live->wire.fd, SHUT_RDWR) : kill(live->child, SIGKILL);
        waitpid(live->child, &status, 0);
    }
    live->child = 0;
    live->holds_board = false;
    return status;
}

void live_free(struct live *live)
{
    if (live == NULL) {
        return;
    }
    stop_child(live);
    if (live->wire.fd >= 0) {
        close(live->wire.fd);
    }
    for (size_t i = 0; i < live->channels.count; i++) {
        history_free(&live->tracks[i].history);
    }
    arena_free(&live->recording.arena);
    arena_free(&live->arena);
    live_case_free(&live->which);
    free(live);
}

static void mourn(struct live *live)
{
    const int status = stop_child(live);
    const bool ran_firmware = live_traits(live)->runs_firmware;
    const char *who = ran_firmware ? "firmware" : "bench";
    if (live->phase == LIVE_ENDED) {
        return;
    }
    live_end(live, live->state.now_ns, ran_firmware ? VERDICT_FAILED : VERDICT_BROKEN,
             WIFSIGNALED(status)
                 ? arena_format(&live->arena, "the %s's process was ended by a signal: %s", who,
                                strsignal(WTERMSIG(status)))
                 : arena_format(&live->arena, "the %s ended its process with status %d", who,
                                WEXITSTATUS(status)));
}

static bool listens(const struct live *live)
{
    return live->phase != LIVE_ENDED || live->holds_board;
}

bool live_update(struct live *live)
{
    struct message message;
    size_t n_heard = 0;
    while (listens(live) && n_heard < MAX_MESSAGES && wire_get(&live->wire, &message)) {
        live_hear(live, &message);
        n_heard++;
    }
    if (listens(live) && live->wire.closed) {
        mourn(live);
        return true;
    }
    return n_heard > 0;
}

bool live_is_busy(const struct live *live)
{
    return live->holds_board || (live->phase != LIVE_ENDED &&
                                 (live->state.running || live->state.n_orders != live->n_orders));
}

void live_await_news(struct live *live)
{
    if (!live_update(live)) {
        wire_wait(&live->wire, NEVER);
    }
}

void live_settle(struct live *live)
{
    while (live_is_busy(live)) {
        live_await_news(live);
    }
}

static void send_order(struct live *live, enum message_kind order, const void *bytes, size_t len)
{
    if (live->phase != LIVE_ENDED) {
        wire_put(&live->wire, order, bytes, len, NULL, 0);
        wire_flush(&live->wire);
        live->n_orders++;
    }
}

void live_close(struct live *live)
{
    if (live->holds_board && !live->is_closing) {
        live->is_closing = true;
        send_order(live, ORDER_CLOSE, NULL, 0);
    }
}

void live_set_pace(struct live *live, struct pace pace)
{
    live->pace = pace;
    send_order(live, ORDER_PACE, &pace, sizeof pace);
}

void live_order(struct live *live, enum message_kind order)
{
    if (order == ORDER_PARAMETERS) {
        live->parameters = (struct parameter_list){0};
        live->parameters_pack = live->pace.pack;
        live->reads_parameters = live->phase != LIVE_ENDED;
    }
    send_order(live, order, NULL, 0);
}

bool live_act(struct live *live, const char *json, struct error *err)
{
    if (live->phase != LIVE_OPEN) {
        return fail_with(err, live->phase == LIVE_PLAYING
                                  ? "the scenario has the bench until its last step"
                                  : "the bench has stopped; restart it");
    }
    if (live->n_waiting == LIVE_MAX_WAITING) {
        return fail_with(err, "%d actions are waiting; let the bench run", LIVE_MAX_WAITING);
    }
    struct arena scratch = {0};
    const bool ok = live_case_compile(&live->which, &scratch, json, err) != NULL;
    arena_free(&scratch);
    if (ok) {
        send_order(live, ORDER_ACT, json, strlen(json));
        live->n_waiting++;
    }
    return ok;
}

double live_value(const struct live *live, int channel)
{
    return channel != NO_CHANNEL ? live->tracks[channel].history.latest.value : NAN;
}

double live_named(const struct live *live, const char *name)
{
    return live_value(live, live_channel(live, name));
}

int live_channel(const struct live *live, const char *name)
{
    return channel_find_on(&live->channels, live->pace.pack, name);
}

struct channel_range live_channels(const struct live *live)
{
    return channels_of_pack(&live->channels, live->pace.pack);
}

int live_pack(const struct live *live)
{
    return live_n_packs(live) > 0 ? live->pace.pack + 1 : 0;
}
