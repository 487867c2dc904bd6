/* What each warning is called and what it means. */
#include "models/afe/warnings.h"

const struct afe_warning_text afe_warning_texts[AFE_WARNINGS] = {
    [AFE_WARN_CLOCK_TOO_FAST] = {"clock_too_fast", "the bus clock is above the chip's limit"},
    [AFE_WARN_CLOCK_TOO_SLOW] = {"clock_too_slow", "the bus clock is below the chip's limit"},
    [AFE_WARN_FRAMES_TOO_CLOSE] =
        {"frames_too_close",
         "a frame or write came before the chip had finished with the one before"},
    [AFE_WARN_BAD_CRC] = {"bad_crc", "the chip received a wrong CRC or PEC"},
    [AFE_WARN_BAD_LENGTH] = {"bad_length", "a transaction had the wrong number of bytes"},
    [AFE_WARN_BAD_CHECKSUM] =
        {"bad_checksum",
         "a write to the transfer buffer had a wrong checksum or length, and was dropped"},
    [AFE_WARN_UNKNOWN_COMMAND] =
        {"unknown_command", "a command is unknown to this chip, or refused at its security level"},
    [AFE_WARN_READ_ONLY] = {"read_only", "a write went to an address that cannot be written"},
    [AFE_WARN_READ_TOO_EARLY] = {"read_too_early",
                                 "a result was read before its conversion or subcommand was done"},
    [AFE_WARN_COMMAND_OVERRUN] =
        {"command_overrun", "a conversion or subcommand began before the one before was done"},
    [AFE_WARN_NOT_AWAKE] =
        {"not_awake",
         "a command was lost on a chip whose port was idle or asleep; wake the chain first"},
    [AFE_WARN_WATCHDOG] = {"watchdog",
                           "the chip's watchdog ran out, and stopped balancing or opened the FETs"},
    [AFE_WARN_WRITE_OUTSIDE_CONFIG] = {"write_outside_config",
                                       "data memory was written outside CONFIG_UPDATE"},
    [AFE_WARN_FET_COMMAND_WITH_PINS] =
        {"fet_command_with_pins",
         "a subcommand for single FETs was used while DCHG or DDSG follows its FET"},
    [AFE_WARN_EEPROM_LOCKED] = {"eeprom_locked",
                                "an EEPROM write failed for lack of the programming voltage"},
    [AFE_WARN_EEPROM_REWRITE] =
        {"eeprom_rewrite",
         "an EEPROM byte was written with the value it held; read first, to spare it"},
    [AFE_WARN_EEPROM_WORN] = {"eeprom_worn",
                              "an EEPROM byte was written more often than it is rated for"},
};
