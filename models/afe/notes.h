/* How an emulator says why a driver does not get what it asked for. A note is no warning: it counts
 * for nothing, so it may also tell of a consequence of the emulator's own assumptions. */
#ifndef MODELS_AFE_NOTES_H
#define MODELS_AFE_NOTES_H

#include <stdbool.h>
#include <stdint.h>

struct afe;
struct afe_line;

/* For a transaction that the chip never decoded. Other numbers are its own, for name_command(). */
#define AFE_NO_COMMAND UINT32_MAX

/* fate is a string constant that goes on from the command's name: "was ignored: ...". */
struct afe_note_hook {
    void (*hear)(void *context, int64_t now_ns, uint32_t command, const char *fate);
    void *context;
};

/* A chip's state in words. See describe/line.h. A chip leaves NULL what it lacks. */
struct afe_explainer {
    void (*name_command)(struct afe_line *line, uint32_t command);
    /* What keeps an output from the level that closes a FET, as clauses. It may write nothing. */
    void (*explain_output)(struct afe_line *line, const struct afe *afe, unsigned index,
                           bool wanted_high);
    /* The 7-bit address that the chip has now, or 0 while it is set to another bus. */
    uint8_t (*i2c_address)(const struct afe *afe);
};

#endif
