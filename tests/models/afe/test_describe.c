/* Bus transactions, put into words. */
#include "models/afe/describe/describe.h"
#include "tests/models/afe/wire.h"

#include <string.h>

enum { BQ_SPI, BQ_I2C, BQ_I2C_CRC, SH, LTC6811, LTC6813 };
static const char *const names[] = {"bq76952",  "bq76952-i2c", "bq76952-i2c-crc",
                                    "sh367309", "ltc6811",     "ltc6813"};

/* One log, so a row may depend on those before it. */
static const struct {
    int chip;
    uint8_t address;
    const char *sent;
    const char *received;
    const char *words;
} rows[] = {
    {BQ_SPI, 0, "14 FF F0", "FF FF FF", "read Cell 1; oscillator off"},
    {BQ_SPI, 0, "15 FF E5", "14 E4 B1", "read Cell 1+1; reply Cell 1 E4"},
    {BQ_SPI, 0, "BE 01 9E", "FF FF 00", "write Subcommand 01; reply not ready"},
    {BQ_SPI, 0, "BF 00 8C", "BE 01 9E",
     "write Subcommand+1 00 [DEVICE_NUMBER]; echo Subcommand 01"},
    {BQ_SPI, 0, "41 FF BD", "40 95 B8", "read Buffer+1 [DEVICE_NUMBER]; reply Buffer 95 (bad CRC)"},
    {BQ_SPI, 0, "E6 82 00", "FF FF AA", "write Alarm Enable 82 (bad CRC); last frame rejected"},
    {BQ_SPI, 0, "14", "FF", "frame 14 -> FF"},
    {BQ_I2C, 8, "3E 87 92 15", "", "write Subcommand 87 92, Buffer 15 [SCD Delay]"},
    {BQ_I2C, 8, "60 D1 05", "", "write Checksum D1, Length 05 [SCD Delay]"},
    {BQ_I2C, 8, "07", "", "point at Safety Status C"},
    {BQ_I2C, 8, "", "00 00", "read Safety Status C 00, 0x08 00"},
    {BQ_I2C_CRC, 8, "3E 22 63 00 00", "", "write Subcommand 22 00 [FET_ENABLE]"},
    {BQ_I2C_CRC, 8, "14", "E4 9E 0C 24", "read Cell 1 E4 0C"},
    {BQ_I2C_CRC, 8, "3A", "18 0B FC FB", "read CC2 Current 18 FC (bad CRC)"},
    {SH, 0x1A, "40 78 7E", "", "write CONF 78"},
    {SH, 0x1A, "EA C0 C4", "", "write RESET C0 (bad CRC)"},
    {SH, 0x1A, "4E 04", "52 80 5B 40 EE", "read CELL1 52 80, CELL2 5B 40"},
    {SH, 0x1A, "43 03", "00 00", "read BSTATUS1 00, BSTATUS2 00 (no CRC)"},
    {SH, 0x1B, "40", "", "address 0x1B 40"},
    {LTC6811, 0, "FF", "FF", "wake-up"},
    {LTC6811, 0, "03 70 AF 42", "FF FF FF FF", "ADCV MD=2 DCP=1 CH=0"},
    {LTC6811, 0, "03 47 E5 CB", "FF FF FF FF", "CVST MD=2 ST=2 (bad PEC)"},
    {LTC6811, 0, "07 14 F3 6C FF", "FF FF FF FF 00", "PLADC: busy"},
    {LTC6811, 0, "00 28 E8 0E", "FF FF FF FF", "unknown command 0x028"},
    {LTC6813, 0, "00 01 3D 6E FC 1A 96 8E 01 08 8A C2 FC 1A 96 8E 00 00 EA 81",
     "FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF",
     "WRCFGA chip 1: FC 1A 96 8E 00 00 (bad PEC), chip 2: FC 1A 96 8E 01 08"},
    {LTC6813, 0, "00 04 07 C2 FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF",
     "FF FF FF FF E8 80 F4 80 DB 80 9E 7E FF FF FF FF FF FF FF FF",
     "RDCVA chip 1: E8 80 F4 80 DB 80, chip 2 silent"},
};

START_TEST(a_log_names_registers_and_faults)
{
    struct afe_log_context context = {0};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        uint8_t sent[32];
        uint8_t received[32];
        char line[128];
        const struct afe_transaction record = {sent,
                                               wire_parse(rows[i].sent, sent),
                                               received,
                                               wire_parse(rows[i].received, received),
                                               rows[i].address,
                                               false};
        afe_describe(afe_find(names[rows[i].chip]), &context, &record, line, sizeof(line));
        ck_assert_str_eq(line, rows[i].words);
    }
}

START_TEST(a_long_line_is_cut)
{
    char line[20];
    const struct afe_transaction record = {.i2c_address = 0x1A, .refused = true};
    afe_describe(afe_find(names[SH]), &(struct afe_log_context){0}, &record, line,
                 sizeof(line) - _i);
    ck_assert_str_eq(line, _i == 0 ? "address 0x1A (NACK)" : "address 0x1A (N...");
}

START_TEST(any_bytes_give_a_line)
{
    struct afe_log_context context = {0};
    uint32_t seed = 1;
    for (size_t i = 0; i < 3000; i++) {
        uint8_t bytes[40];
        char line[64];
        for (size_t j = 0; j < sizeof(bytes); j++) {
            seed = seed * 1664525U + 1013904223U;
            bytes[j] = seed >> (24 + i % 7);
        }
        const uint8_t address = i % 2 ? afe_find(names[_i])->i2c_address : 0;
        const size_t sent = i / 2 % 21;
        const size_t received = address != 0 ? i / 42 % 9 : sent;
        const struct afe_transaction record = {bytes + 40 - sent, sent,    bytes + 40 - received,
                                               received,          address, false};
        afe_describe(afe_find(names[_i]), &context, &record, line, sizeof(line));
        ck_assert(strlen(line) > 0 && strlen(line) < sizeof(line));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_log_names_registers_and_faults);
    tcase_add_loop_test(tests, a_long_line_is_cut, 0, 2);
    tcase_add_loop_test(tests, any_bytes_give_a_line, 0, LTC6813 + 1);
}
