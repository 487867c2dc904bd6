/* One pack's firmware on a pack bus whose other packs are scripts. */
#ifndef TESTS_FIRMWARE_BANK_BUS_H
#define TESTS_FIRMWARE_BANK_BUS_H

#include "firmware/inverter/source.h"
#include "tests/firmware/services/client.h"

/* A request that is sent exactly so gets its reply 60 ms later. */
struct script {
    struct bytes request, reply;
};

struct bus {
    uint8_t dip;
    uint32_t links;
    bool chain_out;
    struct script scripts[3 * MAX_PACKS];
    struct bytes coming;
    int64_t coming_us;
    char sent[1 << 14]; /* each frame in hexadecimal, and a newline */
};
extern struct bus bus;

/* Both ask an inverter for 100 A of charge and 120 A of discharge, and have 280 Ah at 50 %. */
extern const char v2_bank[], v3_bank[];

/* Set the switches and links first. */
void bus_power_on(const char *lines);
void bus_run_ms(int duration_ms);
/* Lets the pack hear a frame, and returns all that it sends within 100 ms. */
const char *bus_tell(struct bytes frame);
int bus_count(struct bytes frame);
/* What the inverter is told now. */
struct summary bus_summary(void);

/* A Seplos V2 slave at 3.3 V a cell and 25 C. flags is the ten bytes that end its summary. */
#define HEALTHY "00 00 00 00 00 00 03 02 80 10"
void bus_v2_slave(int address, int current_a, int soc_percent, const char *flags);
void bus_silence(int address);

#endif
