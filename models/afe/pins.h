/* A chip's logic pins, apart from its bus. */
#ifndef MODELS_AFE_PINS_H
#define MODELS_AFE_PINS_H

#include <stdbool.h>
#include <stdint.h>

#define AFE_NO_GPIO (-1)

enum afe_pin_kind {
    AFE_PIN_ALERT,  /* follows afe_outputs.alert, and is named "alert" */
    AFE_PIN_RESET,  /* goes to reset_pin(), and is named "reset" */
    AFE_PIN_OUTPUT, /* follows a bit of afe_outputs.pins */
    AFE_PIN_INPUT,  /* goes to input_pin() */
};

/* The MCU's pins that can drive an input: PACKSIM_PIN_AFE_CONTROL and PACKSIM_PIN_AFE_PROGRAM. */
enum afe_driver { AFE_BY_CONTROL, AFE_BY_PROGRAM };

struct afe_pin {
    const char *name; /* a board file puts "afe." before it */
    enum afe_pin_kind kind;
    uint8_t index;       /* outputs count from 0, and so do inputs */
    int8_t default_gpio; /* on a dongle, or AFE_NO_GPIO */
    bool active_low;
    bool open_drain;
    enum afe_driver driver; /* of an input */
};

struct afe_chip;

/* Both give NULL if the chip has no such pin. */
const struct afe_pin *afe_pin_named(const struct afe_chip *chip, const char *name);
const struct afe_pin *afe_pin_at(const struct afe_chip *chip, enum afe_pin_kind kind,
                                 unsigned index);

/* Steps through the pins of all chips, each name once. NULL comes before the first and after the
 * last. */
const struct afe_pin *afe_pin_next(const struct afe_pin *pin);

#endif
