/* A chip's options: its variants, how it is fitted, and what the emulator assumes where the data
 * sheet is silent. A board file sets them under "afe_options". */
#ifndef MODELS_AFE_OPTIONS_H
#define MODELS_AFE_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define AFE_MAX_OPTIONS     64 /* of one chip */
#define AFE_MAX_OPTION_NAME 40 /* with its final 0 */
#define AFE_MAX_CHIPS       16 /* of a daisy chain */
#define AFE_MAX_IMAGE       512

struct afe;
struct afe_chip;

enum afe_option_kind {
    /* afe_options_apply() stores these in the chip's state. */
    AFE_OPTION_SWITCH,
    AFE_OPTION_CHOICE, /* a place in choices */
    AFE_OPTION_COUNT,
    AFE_OPTION_TIME_NS,
    AFE_OPTION_VOLTAGE_UV,
    AFE_OPTION_CAPACITANCE_NF,
    /* A chip has at most one of each of these. */
    AFE_OPTION_CHIPS,  /* how many a chain has; see layout.h */
    AFE_OPTION_INPUTS, /* for each chip, a mask of the inputs that carry cells; see layout.h */
    AFE_OPTION_IMAGE,  /* bytes of EEPROM or OTP, at the addresses min to max */
};

struct afe_option {
    const char *name; /* chips may share one, if its kind and any limits of a quantity agree */
    enum afe_option_kind kind;
    uint32_t fallback; /* the default; it may lie beyond max, for the chip to work one out */
    uint32_t min;
    uint32_t max;
    uint16_t offset; /* of its member in the chip's state */
    uint16_t size;
    bool picks_variant;         /* it yields to a chip that is named later */
    const char *const *choices; /* NULL ends them */
    const char *meaning;
    const char *fallback_text; /* for a default that the chip works out */
};

#define AFE_MEMBER(state, member)                                                                  \
    .offset = offsetof(state, member), .size = sizeof(((state *)NULL)->member)

/* What a board states. All zero leaves each option at its default. */
struct afe_options {
    uint64_t stated; /* a bit for each row of the chip's table */
    uint32_t values[AFE_MAX_OPTIONS];
    uint32_t inputs[AFE_MAX_CHIPS];            /* 0 beyond the last chip */
    uint32_t image_stated[AFE_MAX_IMAGE / 32]; /* a bit for each byte of image */
    uint8_t image[AFE_MAX_IMAGE];              /* from the lowest address */
};

/* Both give NULL if the chip has no such option. */
const struct afe_option *afe_option_named(const struct afe_chip *chip, const char *name);
const struct afe_option *afe_option_of_kind(const struct afe_chip *chip, enum afe_option_kind kind);

/* index is a chip of the chain, from 0, for inputs; an address for an image; and otherwise 0. Both
 * give false if it is out of range. So does set for such a value, and get for one that is not
 * stated. options may be NULL for get. */
bool afe_options_set(struct afe_options *options, const struct afe_chip *chip,
                     const struct afe_option *option, uint32_t index, uint32_t value);
bool afe_options_get(const struct afe_options *options, const struct afe_chip *chip,
                     const struct afe_option *option, uint32_t index, uint32_t *value);

/* For power_on(): gives each option's member its stated value or its default. options may be NULL.
 */
void afe_options_apply(const struct afe_options *options, const struct afe_chip *chip,
                       struct afe *afe);
void afe_option_store(const struct afe_option *option, uint32_t value, struct afe *afe);
/* Copies the bytes that the image states over memory, which starts at its lowest address. options
 * may be NULL. */
void afe_options_program(const struct afe_options *options, uint8_t *memory);

#endif
