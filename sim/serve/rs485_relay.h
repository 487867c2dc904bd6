/* Joins the RS485 pair between the boards and their inverter to a pseudo-terminal. */
#ifndef SIM_SERVE_RS485_RELAY_H
#define SIM_SERVE_RS485_RELAY_H

#include "hil/serial/pty.h"
#include "sim/bench/bank.h"

/* Start from all zero and open the terminal. Once it has run, it must not be moved. */
struct rs485_relay {
    struct pty pty;
    struct bus_tap tap;
    struct serial_line to_client;
    bool is_sending;
};

void rs485_relay_run(struct rs485_relay *relay, struct bank *bank);

#endif
