/* The BQ76952 driver. Registers and settings are those of TI's manual, SLUUBY2B. */
#include "afe.h"

#include "port.h"

#define ADDRESS  0x08
#define ATTEMPTS 8

#define BATTERY_STATUS 0x12
#define CELL_1         0x14
#define CELL_16        0x32
#define CURRENT        0x3A
#define SUBCOMMAND     0x3E
#define BUFFER         0x40
#define CHECKSUM       0x60

#define SET_CFGUPDATE  0x0090
#define EXIT_CFGUPDATE 0x0092

#define STATUS_CFGUPDATE 0x0001
#define STATUS_POR       0x0008

#define CURRENT_UNIT_MA 10
#define FIRST_SCAN_MS   300

static const struct setting {
    uint16_t address;
    uint8_t len;
    uint32_t value;
} settings[] = {
    {0x9234, 2, 0x2882},     /* Power Config: never sleep */
    {0x9304, 2, 0x8007},     /* Vcell Mode: inputs 1, 2, 3 and 16 */
    {0x9303, 1, 0x06},       /* DA Configuration: current in 10 mA */
    {0x91A8, 4, 0x40F23055}, /* CC Gain: 7.5684 as a float, for 1 mOhm */
    {0x9286, 1, 5},          /* SCD Threshold: 100 mV, so 100 A */
    {0x9287, 1, 21},         /* SCD Delay: 300 us */
    {0x9294, 1, 30},         /* SCD Recovery Time, s */
    {0x9278, 1, 75},         /* COV Threshold: 3.795 V, behind the firmware's own limit */
    {0x9343, 2, 0x0050},     /* Mfg Status Init: the chip may turn its FETs on */
};

static uint8_t crc8(const uint8_t *bytes, size_t len)
{
    uint8_t crc = 0;
    for (size_t i = 0; i < len; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = (uint8_t)(crc << 1 ^ ((crc & 0x80) != 0 ? 0x07 : 0));
        }
    }
    return crc;
}

/* The first byte's CRC covers all that came before it; each later one covers its own byte. */
static bool write_bytes(uint8_t reg, uint32_t value, size_t len)
{
    uint8_t frame[2 + 2 * sizeof value] = {ADDRESS << 1, reg};
    for (size_t i = 0; i < len; i++) {
        frame[2 + 2 * i] = (uint8_t)(value >> 8 * i);
        frame[3 + 2 * i] = i == 0 ? crc8(frame, 3) : crc8(&frame[2 + 2 * i], 1);
    }
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        if (port_i2c(ADDRESS, &frame[1], 1 + 2 * len, NULL, 0)) {
            return true;
        }
    }
    return false;
}

static bool read_word(uint8_t reg, int16_t *value)
{
    uint8_t frame[7] = {ADDRESS << 1, reg, ADDRESS << 1 | 1};
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        if (port_i2c(ADDRESS, &reg, 1, &frame[3], 4) && frame[4] == crc8(frame, 4) &&
            frame[6] == crc8(&frame[5], 1)) {
            *value = (int16_t)(frame[3] | frame[5] << 8);
            return true;
        }
    }
    return false;
}

static bool run_subcommand(uint16_t code)
{
    const bool sent = write_bytes(SUBCOMMAND, code, 2);
    port_delay_ms(3);
    return sent;
}

static bool store(const struct setting *setting)
{
    uint32_t sum = (setting->address & 0xFFU) + (setting->address >> 8U);
    for (unsigned i = 0; i < setting->len; i++) {
        sum += setting->value >> 8 * i & 0xFF;
    }
    const bool sent = run_subcommand(setting->address) &&
                      write_bytes(BUFFER, setting->value, setting->len) &&
                      write_bytes(CHECKSUM, (~sum & 0xFF) | (setting->len + 4U) << 8, 2);
    port_delay_ms(1);
    return sent;
}

bool afe_start(void)
{
    bool ok = run_subcommand(SET_CFGUPDATE);
    for (size_t i = 0; ok && i < sizeof settings / sizeof settings[0]; i++) {
        ok = store(&settings[i]);
    }
    if (!ok || !run_subcommand(EXIT_CFGUPDATE)) {
        return false;
    }
    port_delay_ms(FIRST_SCAN_MS);
    return true;
}

bool afe_read(struct afe_readings *readings)
{
    static const uint8_t cells[AFE_CELLS] = {CELL_1, CELL_1 + 2, CELL_1 + 4, CELL_16};
    int16_t current = 0;
    int16_t status = 0;
    bool ok = read_word(CURRENT, &current);
    for (int i = 0; ok && i < AFE_CELLS; i++) {
        ok = read_word(cells[i], &readings->cell_mv[i]);
    }
    readings->current_ma = current * CURRENT_UNIT_MA;
    /* Last, so that it also shows a reset in the middle of the readings. */
    return ok && read_word(BATTERY_STATUS, &status) &&
           (status & (STATUS_POR | STATUS_CFGUPDATE)) == 0;
}
