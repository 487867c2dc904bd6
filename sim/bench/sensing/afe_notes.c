#include "sim/bench/sensing/afe_notes.h"

#include <stdio.h>

#include "models/afe/describe/line.h"

/* A driver that retries without end repeats one note, which then only needs counting. */
static bool needs_words(struct afe_link *link, const void *key)
{
    return link->listener.hear_note != NULL || !timeline_has_note(link->timeline, (uintptr_t)key);
}

static void tell(struct afe_link *link, const void *key, int64_t now_ns, const char *text)
{
    /* What noise makes the chip drop says nothing about the firmware. */
    if (!link->bit_flipped) {
        timeline_note(link->timeline, now_ns, (uintptr_t)key, "%s", text);
    }
    if (link->listener.hear_note != NULL) {
        link->listener.hear_note(link->listener.context, now_ns, text, link->is_advancing);
    }
}

static void write_fate(struct afe_line *line, const struct afe_link *link, uint32_t command,
                       const char *fate)
{
    const struct afe_explainer *explainer = link->model->explainer;
    if (command != AFE_NO_COMMAND && explainer != NULL && explainer->name_command != NULL) {
        explainer->name_command(line, command);
    } else {
        afe_line_text(line, "a transaction");
    }
    afe_line_text(line, " ");
    afe_line_text(line, fate);
    afe_line_text(line, link->bit_flipped ? " (bus noise flipped a bit)" : "");
}

void afe_notes_hear(void *context, int64_t now_ns, uint32_t command, const char *fate)
{
    struct afe_link *link = context;
    char text[EVENT_TEXT_SIZE];
    struct afe_line line = {.text = text, .size = sizeof text};
    if (needs_words(link, fate)) {
        write_fate(&line, link, command, fate);
    }
    afe_line_end(&line);
    tell(link, fate, now_ns, text);
}

void afe_notes_unheard(struct afe_link *link, enum afe_bus bus, int64_t now_ns)
{
    static const char *const wrong_bus[] = {
        [AFE_BUS_SPI] = "on SPI went unheard: the board's AFE is on I2C",
        [AFE_BUS_I2C] = "on I2C went unheard: the board's AFE is on SPI",
    };
    afe_notes_hear(link, now_ns, AFE_NO_COMMAND,
                   link->bus_cut    ? "went unheard: the scenario has cut the AFE's bus"
                   : !link->running ? "went unheard: the scenario has made the AFE fail"
                                    : wrong_bus[bus]);
}

void afe_notes_no_ack(struct afe_link *link, uint8_t address, int64_t now_ns)
{
    static const char *const hints[] = {
        "",
        "; this looks like its 8-bit form, with the R/W bit",
        "; this looks like its 7-bit form, given to a call that wants 8 bits",
    };
    const struct afe_explainer *explainer = link->model->explainer;
    const uint8_t own = explainer != NULL && explainer->i2c_address != NULL
                            ? explainer->i2c_address(link->chip)
                            : link->model->i2c_address;
    if (own == 0) {
        afe_notes_hear(link, now_ns, AFE_NO_COMMAND,
                       "on I2C went unheard: the AFE is set to another bus");
        return;
    }
    if (address == own) {
        return; /* the chip has given its own reason */
    }
    const char *const *hint = &hints[address >> 1 == own ? 1 : address == own >> 1 ? 2 : 0];
    char text[EVENT_TEXT_SIZE] = "";
    if (needs_words(link, hint)) {
        snprintf(text, sizeof text, "nobody answers I2C address 0x%02X: the AFE is at 0x%02X%s",
                 address, own, *hint);
    }
    tell(link, hint, now_ns, text);
}
