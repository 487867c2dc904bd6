/* What a target outside the board must have, to see or drive a signal or to make a fault. A target
 * that simulates the whole board needs none of it. */
#ifndef SIM_BENCH_NEEDS_H
#define SIM_BENCH_NEEDS_H

enum need {
    NEEDS_NOTHING = 1 << 0,   /* it is all in the bench's model, or in the AFE's */
    NEEDS_TERMINALS = 1 << 1, /* to drive what the board measures on its terminals */
    NEEDS_CURRENT = 1 << 2,   /* to drive what it measures on its shunt */
    NEEDS_SHORT = 1 << 3,     /* the same, or its comparator's output */
    NEEDS_HOST_PORT = 1 << 4,
    NEEDS_CAN = 1 << 5,
    NEEDS_RS485 = 1 << 6, /* the board's port to the inverter */
    NEEDS_CAN_OR_RS485 = 1 << 7,
    NEEDS_SENSOR = 1 << 8, /* to drive the thermistors that it names */
    NEEDS_WIRE = 1 << 9,
    NEEDS_CHIP_CHAIN = 1 << 10, /* an AFE that is a chain of chips */
};

/* All zero is "not on hardware", so a row that says nothing is skipped there and never passes. */
struct needs {
    unsigned all_of;  /* enum need */
    const char *wire; /* for NEEDS_WIRE, its key under "dongle"; NULL for a pin's own */
};

#endif
