/* The data-sheet rules that the emulators catch a driver breaking. */
#ifndef MODELS_AFE_WARNINGS_H
#define MODELS_AFE_WARNINGS_H

/* These numbers cross the link to the dongle, so new ones go at the end. */
enum afe_warning {
    AFE_WARN_CLOCK_TOO_FAST,
    AFE_WARN_CLOCK_TOO_SLOW,
    AFE_WARN_FRAMES_TOO_CLOSE,
    AFE_WARN_BAD_CRC,
    AFE_WARN_BAD_LENGTH,
    AFE_WARN_BAD_CHECKSUM,
    AFE_WARN_UNKNOWN_COMMAND,
    AFE_WARN_READ_ONLY,
    AFE_WARN_READ_TOO_EARLY,
    AFE_WARN_COMMAND_OVERRUN,
    AFE_WARN_NOT_AWAKE,
    AFE_WARN_WATCHDOG,
    AFE_WARN_WRITE_OUTSIDE_CONFIG,
    AFE_WARN_FET_COMMAND_WITH_PINS,
    AFE_WARN_EEPROM_LOCKED,
    AFE_WARN_EEPROM_REWRITE,
    AFE_WARN_EEPROM_WORN,
    AFE_WARNINGS
};

struct afe_warning_text {
    const char *name;
    const char *text;
};

extern const struct afe_warning_text afe_warning_texts[AFE_WARNINGS];

#endif
