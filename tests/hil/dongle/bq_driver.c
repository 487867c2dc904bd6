/* The least of a BQ76952 driver, over the rig's SPI. */
#include "tests/hil/dongle/rig.h"

static uint8_t crc_of(uint8_t first, uint8_t second)
{
    uint32_t remainder = (uint32_t)first << 16 | (uint32_t)second << 8;
    for (int bit = 23; bit >= 8; bit--) {
        remainder ^= (remainder >> bit & 1) * (0x107U << (bit - 8));
    }
    return (uint8_t)remainder;
}

/* Repeats the frame until its oscillator runs. The reply after that belongs to it. */
static int transfer(struct rig *rig, uint8_t first, uint8_t second)
{
    const uint8_t mosi[] = {first, second, crc_of(first, second)};
    const uint8_t harmless[] = {0x12, 0, crc_of(0x12, 0)};
    uint8_t miso[3] = {0xFF, 0xFF, 0xFF};
    for (int tries = 0; tries < 5 && (miso[0] & miso[1] & miso[2]) == 0xFF; tries++) {
        rig_spi(rig, mosi, miso, 3);
    }
    rig_spi(rig, harmless, miso, 3);
    return miso[0] == first && miso[2] == crc_of(miso[0], miso[1]) ? miso[1] : -1;
}

int bq_read(struct rig *rig, uint8_t address)
{
    return transfer(rig, address, 0);
}

int bq_read_word(struct rig *rig, uint8_t address)
{
    const int low = bq_read(rig, address);
    const int high = bq_read(rig, address + 1);
    return low < 0 || high < 0 ? -1 : (uint16_t)(high << 8 | low);
}

void bq_write(struct rig *rig, uint8_t address, uint8_t value)
{
    ck_assert_int_eq(transfer(rig, 0x80 | address, value), value);
}

void bq_subcommand(struct rig *rig, uint16_t code)
{
    bq_write(rig, 0x3E, code & 0xFF);
    bq_write(rig, 0x3F, code >> 8);
    rig_wait(rig, 3 * MS);
}

void bq_store(struct rig *rig, uint16_t address, uint8_t value)
{
    bq_subcommand(rig, address);
    bq_write(rig, 0x40, value);
    bq_write(rig, 0x60, (uint8_t) ~((address & 0xFF) + (address >> 8) + value));
    bq_write(rig, 0x61, 5);
    rig_wait(rig, 3 * MS);
}

void bq_arm_short_circuit(struct rig *rig)
{
    rig_wait(rig, 400 * MS);
    bq_subcommand(rig, 0x0090); /* SET_CFGUPDATE */
    bq_store(rig, 0x9286, 3);   /* SCD Threshold */
    bq_store(rig, 0x9287, 21);  /* SCD Delay: (21 - 1) x 15 us */
    bq_subcommand(rig, 0x0092); /* EXIT_CFGUPDATE */
    bq_subcommand(rig, 0x009A); /* SLEEP_DISABLE */
    bq_subcommand(rig, 0x0022); /* FET_ENABLE */
    rig_wait(rig, 1100 * MS);
    ck_assert(rig_level(rig, GP_DSG));
}
