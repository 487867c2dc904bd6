/* Files what the child says in the session's history, logs and recording. */
#include <stdio.h>
#include <string.h>

#include "sim/input/text.h"
#include "sim/live/live.h"

/* A message's struct, and what follows it. */
struct parts {
    const void *head;
    const char *tail;
    size_t tail_len;
};

static struct entry *add_event(struct live *live, enum entry_kind kind, int64_t time_ns,
                               const char *text)
{
    struct entry *entry = log_add(&live->events, kind, time_ns, text);
    entry->from_ns = live->action_ns;
    return entry;
}

static void note_edge(struct live *live, const struct corner_news *news)
{
    const struct channel *channel = &live->channels.items[news->channel];
    struct track *track = &live->tracks[news->channel];
    const bool on = news->value != 0;
    if (isnan(news->value) || on == track->level) {
        return;
    }
    track->level = on;
    if (track->history.count > 1) {
        char text[sizeof channel->name.text + sizeof " off"];
        snprintf(text, sizeof text, "%s %s", channel->name.text, on ? "on" : "off");
        struct entry *entry = add_event(live, ENTRY_EDGE, news->time_ns, text);
        entry->response = (struct response){channel, on, news->time_ns, track->edge_ns,
                                            live->recording.n_actions};
        entry->recordable = live->phase == LIVE_OPEN;
        track->edge_ns = news->time_ns;
    }
}

static void hear_corner(struct live *live, const struct parts *parts)
{
    const struct corner_news *news = parts->head;
    if (news->channel < live->channels.count) {
        history_add(&live->tracks[news->channel].history, news->time_ns, news->value);
        if (live->channels.items[news->channel].notable) {
            note_edge(live, news);
        }
    }
}

static void hear_state(struct live *live, const struct parts *parts)
{
    live->state = *(const struct bench_state *)parts->head;
    for (size_t i = 0; i < live->channels.count && i < parts->tail_len / sizeof(float); i++) {
        float value = 0;
        memcpy(&value, parts->tail + i * sizeof value, sizeof value);
        history_extend(&live->tracks[i].history, live->state.now_ns, value);
    }
}

static void note_fault(struct live *live, const struct step *step, int pack)
{
    size_t kept = 0;
    for (size_t i = 0; i < live->n_faults; i++) {
        const struct active_fault fault = live->faults[kept] = live->faults[i];
        kept += fault.kind != step->fault || fault.pack != pack ||
                (step->place != INDEX_ALL && step->place != fault.place);
    }
    live->n_faults = kept;
    if (step->kind == STEP_FAULT && !step->fault->momentary) {
        *ARENA_APPEND(&live->arena, live->faults, live->n_faults) =
            (struct active_fault){step->fault, step->place, pack, step->text};
    }
}

static void note_forcing(struct live *live, const struct step *step, int index)
{
    const struct channel_range range = channels_of_pack(&live->channels, index);
    for (size_t i = range.first; i < range.end; i++) {
        const struct signal signal = live->channels.items[i].signal;
        if (signal.kind == step->signal.kind && signal.index >= 0 &&
            place_is_covered(live->which.board, signal.kind->place, step->signal.index,
                             signal.index)) {
            live->tracks[i].forced = step->kind == STEP_FORCE;
        }
    }
}

static void note_parameter(struct live *live, int index, const char *name, double in_file_units)
{
    for (size_t i = 0; i < live->figures[index].count; i++) {
        struct figure *figure = &live->figures[index].items[i];
        if (strcmp(figure->name, name) == 0) {
            figure->value = in_file_units * measure_scale(figure->measure);
        }
    }
    for (size_t i = 0; index == live->parameters_pack && i < live->parameters.count; i++) {
        if (strcmp(live->parameters.items[i].name, name) == 0) {
            live->parameters.items[i].value = in_file_units;
        }
    }
}

static void note_effect(struct live *live, const struct step *step, int index)
{
    const struct amount *amount = &step->amounts[0];
    if (step->kind == STEP_FAULT || step->kind == STEP_CLEAR) {
        note_fault(live, step, step->pack != 0 ? index + 1 : 0);
    } else if (step->kind == STEP_FORCE || step->kind == STEP_RELEASE) {
        note_forcing(live, step, index);
    } else if (step->kind == STEP_PARAMETER && step->parameter_use == PARAMETER_WRITE &&
               amount->formula->root->op == OP_CONSTANT) {
        note_parameter(live, index, step->parameter,
                       amount->formula->root->value / measure_scale(amount->range.measure));
    }
}

static void note_step(struct live *live, const struct step *step, const struct step_news *news)
{
    if (news->phase == STEP_BEGAN && step_is_action(step)) {
        live->action_ns = news->time_ns;
        add_event(live, ENTRY_ACTION, news->time_ns, step->text);
    }
    for (int i = 0; news->phase == STEP_ENDED && (i == 0 || i < live_n_packs(live)); i++) {
        if (step_acts_on(step, i)) {
            note_effect(live, step, i);
        }
    }
}

static void hear_action(struct live *live, const struct step_news *news, const char *text)
{
    struct recording *recording = &live->recording;
    if (news->phase == STEP_BEGAN) {
        live->action = live_case_compile(&live->which, &live->arena, text, &live->refusal);
    }
    if (live->action == NULL) {
        return;
    }
    note_step(live, live->action, news);
    if (news->phase == STEP_BEGAN) {
        recording_add(recording, text, news->time_ns);
        return;
    }
    struct recorded_action *recorded = &recording->actions[recording->n_actions - 1];
    if (news->phase == STEP_REFUSED) {
        /* It keeps its place, by which later responses are numbered. */
        recorded->json = NULL;
        error_set(&live->refusal, (struct location){0}, "%s", text);
        add_event(live, ENTRY_TROUBLE, news->time_ns, text);
    } else {
        recorded->ended_ns = news->time_ns;
    }
    live->action = NULL;
    live->n_waiting--;
}

static void hear_step(struct live *live, const struct parts *parts)
{
    const struct step_news *news = parts->head;
    if (news->row == NO_ROW) {
        hear_action(live, news, parts->tail);
    } else if ((size_t)news->row < live->which.n_outline) {
        const struct step *step = live->which.outline[news->row].step;
        struct row_state *row = &live->rows[news->row];
        const bool began = news->phase == STEP_BEGAN;
        *row = (struct row_state){began ? ROW_PLAYING : ROW_DONE,
                                  began ? news->time_ns : row->began_ns, news->time_ns};
        note_step(live, step, news);
        if (!began && step->kind == STEP_EXPECT) {
            add_event(live, ENTRY_PASS, news->time_ns, step->text)->from_ns = row->began_ns;
        }
    }
}

static enum entry_kind kind_of(const struct line_news *news)
{
    return news->tone == LINE_REQUEST   ? ENTRY_REQUEST
           : news->tone == LINE_REPLY   ? ENTRY_REPLY
           : news->tone == LINE_TROUBLE ? ENTRY_TROUBLE
                                        : ENTRY_NOTE;
}

static void hear_line(struct live *live, const struct message *message)
{
    const struct line_news *news = (const void *)message->bytes;
    struct log *log = message->kind == NEWS_BUS    ? &live->bus
                      : message->kind == NEWS_PORT ? &live->port
                                                   : &live->events;
    log_add(log, kind_of(news), news->time_ns, message->bytes + sizeof *news);
}

static void hear_parameter(struct live *live, const struct parts *parts)
{
    struct host_parameter *parameter =
        ARENA_APPEND(&live->arena, live->parameters.items, live->parameters.count);
    *parameter = *(const struct host_parameter *)parts->head;
    parameter->name[sizeof parameter->name - 1] = '\0';
    note_parameter(live, live->parameters_pack, parameter->name, parameter->value);
}

static void hear_parameters(struct live *live, const struct parts *parts)
{
    live->reads_parameters = false;
    if (parts->tail_len > 0) {
        error_set(&live->refusal, (struct location){0}, "the parameters cannot be read: %s",
                  parts->tail);
    }
}

static void hear_changed(struct live *live, const struct parts *parts)
{
    snprintf(live->changed.text, sizeof live->changed.text, "%s", parts->tail);
}

void live_end(struct live *live, int64_t time_ns, enum verdict verdict, const char *cause)
{
    const bool failed = *cause != '\0';
    struct entry *entry = failed ? add_event(live, ENTRY_FAILURE, time_ns, cause)
                                 : add_event(live, ENTRY_NOTE, time_ns, "the bench is closed");
    for (size_t i = 0; failed && i < live->which.n_outline; i++) {
        if (live->rows[i].state == ROW_PLAYING) {
            entry->from_ns = live->rows[i].began_ns;
            live->rows[i] = (struct row_state){ROW_FAILED, entry->from_ns, time_ns};
        }
    }
    live->phase = LIVE_ENDED;
    live->verdict = verdict;
    live->state.running = live->reads_parameters = false;
    live->n_waiting = 0;
    snprintf(live->failure.text, sizeof live->failure.text, "%s", cause);
}

static void hear_verdict(struct live *live, const struct parts *parts)
{
    const struct verdict_news *news = parts->head;
    if (news->verdict != VERDICT_PASSED) {
        live_end(live, news->time_ns, news->verdict, parts->tail);
        return;
    }
    live->phase = LIVE_OPEN;
    live->has_passed = true;
    live->recording.start_ns = news->time_ns;
    add_event(live, ENTRY_NOTE, news->time_ns, "the scenario has passed");
}

void live_hear(struct live *live, const struct message *message)
{
    static const struct {
        size_t head_len;
        void (*hear)(struct live *live, const struct parts *parts);
    } kinds[MESSAGE_KINDS] = {
        [NEWS_CORNER] = {sizeof(struct corner_news), hear_corner},
        [NEWS_STATE] = {sizeof(struct bench_state), hear_state},
        [NEWS_STEP] = {sizeof(struct step_news), hear_step},
        [NEWS_PARAMETER] = {sizeof(struct host_parameter), hear_parameter},
        [NEWS_PARAMETERS] = {0, hear_parameters},
        [NEWS_VERDICT] = {sizeof(struct verdict_news), hear_verdict},
        [NEWS_CHANGED] = {0, hear_changed},
    };
    const size_t head_len = kinds[message->kind].head_len;
    if (kinds[message->kind].hear != NULL && message->len >= head_len) {
        kinds[message->kind].hear(live, &(struct parts){message->bytes, message->bytes + head_len,
                                                        message->len - head_len});
    } else if (message->len >= sizeof(struct line_news)) {
        hear_line(live, message);
    }
}
