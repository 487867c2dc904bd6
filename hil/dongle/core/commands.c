/* What the dongle does with each message from the PC. */
#include <string.h>

#include "hil/dongle/core/internal.h"
#include "models/afe/integer.h"

static void identify(struct dongle *dongle, uint32_t nonce)
{
    const struct dongle_port *port = dongle->port;
    struct link_identity identity = {
        .usable_gpios = port->usable_gpios,
        .nonce = nonce,
        .set_queue = DONGLE_SET_QUEUE,
        .is_virtual = port->is_virtual,
        .mcu_revision = port->mcu_revision,
        .features = LINK_TAKES_OPTIONS,
    };
    size_t at = 0;
    for (const struct afe_chip *chip = afe_next(NULL); chip != NULL; chip = afe_next(chip)) {
        const size_t len = strlen(chip->name);
        if (at + len + 1 < sizeof identity.chips) {
            memcpy(identity.chips + at, chip->name, len);
            identity.chips[at + len] = ' ';
            at += len + 1;
        }
    }
    dongle_halt(dongle, LINK_REOPENED, 0);
    dongle_answer(dongle, LINK_IDENTITY, &identity, sizeof identity);
}

/* Without a chip, it lets go of every pin. */
static void begin(struct dongle *dongle, const struct afe_chip *chip)
{
    dongle->run.socket.running = false;
    dongle->chip = chip;
    dongle->mode = chip != NULL ? DONGLE_READY : DONGLE_IDLE;
    memset(&dongle->run, 0, sizeof dongle->run);
    memset(&dongle->pins, 0, sizeof dongle->pins);
    memset(dongle->afe, 0, chip != NULL ? chip->state_size : sizeof *dongle->afe);
    if (chip != NULL) {
        dongle_reset_options(dongle);
        dongle_make_safe(dongle);
        dongle_map_pins(dongle);
    }
    dongle->port->configure(dongle->port->context, dongle);
}

static void configure(struct dongle *dongle, const struct link_config *config)
{
    const struct afe_chip *chip = NULL;
    const struct link_verdict verdict = dongle_check_config(config, dongle->port, &chip);
    if (verdict.refusal == LINK_ACCEPTED) {
        dongle->config = *config;
        begin(dongle, chip);
    } else {
        dongle_halt(dongle, LINK_BAD_MESSAGE, LINK_CONFIGURE);
    }
    dongle_answer(dongle, LINK_VERDICT, &verdict, sizeof verdict);
}

static void take_option(struct dongle *dongle, const struct link_afe_option *option)
{
    const struct link_verdict verdict = {dongle_take_option(dongle, option), 0};
    dongle_answer(dongle, LINK_VERDICT, &verdict, sizeof verdict);
}

static void start(struct dongle *dongle, int64_t now_ns)
{
    struct dongle_case *run = &dongle->run;
    dongle->mode = DONGLE_RUNNING;
    run->origin_ns = now_ns;
    run->loop_due_ns = run->silence_due_ns = AFE_NEVER;
    run->report_due_ns = dongle_has_option(dongle, LINK_LOCK_STEP) ? AFE_NEVER : 0;
}

static bool fits_the_case(const struct dongle *dongle, const struct link_set *set, size_t len)
{
    const bool whole = len == link_set_size(dongle->config.n_cells);
    const bool fits = dongle->run.sets_received == 0
                          ? whole && set->at_ns <= 0 && dongle_options_fit(dongle)
                          : whole || len == link_set_size(0);
    return fits && set->at_ns >= LINK_AT_ONCE && set->health < LINK_HEALTHS &&
           set->gates < LINK_GATE_STATES;
}

static void note_lateness(struct dongle *dongle, int64_t late_ns)
{
    const uint32_t late_us =
        ((uint32_t)afe_clamp(late_ns, 0, INT32_MAX) + (uint32_t)AFE_US - 1) / (uint32_t)AFE_US;
    if (late_us > dongle->run.clock.worst_late_us) {
        dongle->run.clock.worst_late_us = late_us;
    }
    if (dongle->config.max_late_us != 0 && late_us > dongle->config.max_late_us) {
        dongle_halt(dongle, LINK_PC_LATE, late_us);
    }
}

static void queue_set(struct dongle *dongle, const struct link_set *set, size_t len, int64_t now_ns)
{
    struct dongle_case *run = &dongle->run;
    if (!fits_the_case(dongle, set, len)) {
        dongle_halt(dongle, LINK_BAD_MESSAGE, LINK_SET);
        return;
    }
    if (run->sets_received - run->clock.sets_applied == DONGLE_SET_QUEUE) {
        dongle_halt(dongle, LINK_SETS_OVERFLOWED, 0);
        return;
    }
    const int64_t case_ns = now_ns - run->origin_ns;
    struct dongle_set *entry = &dongle->sets[run->sets_received++ % DONGLE_SET_QUEUE];
    memcpy(&entry->set, set, len);
    entry->has_cells = len > link_set_size(0);
    if (set->at_ns < case_ns) {
        entry->set.at_ns = case_ns;
        if (set->at_ns != LINK_AT_ONCE) {
            note_lateness(dongle, case_ns - set->at_ns);
        }
    }
    if (!dongle_has_option(dongle, LINK_LOCK_STEP)) {
        run->silence_due_ns = case_ns + dongle->config.silence_us * AFE_US;
    }
}

static void grant(struct dongle *dongle, int64_t until_ns)
{
    struct dongle_case *run = &dongle->run;
    if (!dongle_has_option(dongle, LINK_LOCK_STEP) || until_ns > AFE_NEVER / 2) {
        dongle_halt(dongle, LINK_BAD_MESSAGE, LINK_RUN);
    } else {
        run->report_due_ns = run->has_news || until_ns < run->now_ns ? run->now_ns : until_ns;
    }
}

/* A PC that carries on without a case is told so each time. */
static bool has_case(struct dongle *dongle)
{
    if (dongle->mode != DONGLE_RUNNING) {
        const struct link_halted none = {.cause = LINK_NOT_CONFIGURED};
        dongle_answer(dongle, LINK_HALTED,
                      dongle->mode == DONGLE_HALTED ? &dongle->run.halted : &none, sizeof none);
    }
    return dongle->mode == DONGLE_RUNNING;
}

static void obey(struct dongle *dongle, int64_t now_ns)
{
    const struct link_reader *reader = &dongle->reader;
    const void *payload = reader->payload;
    switch (link_is_well_formed(reader) ? reader->header.type : 0) {
    case LINK_HELLO:
        identify(dongle, ((const struct link_hello *)payload)->nonce);
        break;
    case LINK_CONFIGURE:
        configure(dongle, payload);
        break;
    case LINK_OPTION:
        take_option(dongle, payload);
        break;
    case LINK_SET:
        if (dongle->mode == DONGLE_READY) {
            start(dongle, now_ns);
        }
        if (has_case(dongle)) {
            queue_set(dongle, payload, reader->header.len, now_ns);
        }
        break;
    case LINK_RUN:
        if (has_case(dongle)) {
            grant(dongle, ((const struct link_run *)payload)->until_ns);
        }
        break;
    case LINK_QUERY:
        dongle_report_stats(dongle);
        break;
    case LINK_RELEASE:
        dongle_report_stats(dongle);
        begin(dongle, NULL);
        break;
    default:
        dongle_halt(dongle, LINK_BAD_MESSAGE, reader->header.type);
    }
}

size_t dongle_receive(struct dongle *dongle, const uint8_t *bytes, size_t len, int64_t now_ns)
{
    size_t used = 0;
    const enum link_status status = link_read(&dongle->reader, bytes, len, &used);
    /* A PC that has just opened the port cannot know the sequence number. */
    const bool greeting = dongle->reader.header.type == LINK_HELLO;
    if (status == LINK_FRAME || (status == LINK_FRAME_SKIPPED && greeting)) {
        obey(dongle, now_ns);
    } else if (status == LINK_OTHER_VERSION) {
        identify(dongle, 0);
    } else if (status != LINK_INCOMPLETE) {
        if (dongle->mode == DONGLE_READY) {
            start(dongle, now_ns); /* what was lost may have been the first set */
        }
        dongle_halt(dongle, LINK_BAD_FRAME, 0);
    }
    return used;
}
