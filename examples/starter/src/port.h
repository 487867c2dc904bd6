/* All that this BMS asks of its board. port_packsim.c is one port; your MCU gets another. */
#ifndef PORT_H
#define PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The port calls this once its clocks, pins and watchdog are set up. It never returns. */
void bms_main(void);

/* Wraps after 49.7 days, so compare by subtraction only. */
uint32_t port_millis(void);
void port_delay_ms(uint32_t duration_ms);
void port_feed_watchdog(void);

/* Writes tx, then reads rx after a repeated START. False at a NACK. */
bool port_i2c(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len);

/* An NTC under a pull-up of its own nominal resistance. */
#define PORT_ADC_FULL_SCALE 4095
uint16_t port_adc(uint32_t channel);

void port_set_fets(bool charge, bool discharge);
void port_log(const char *subject, const char *event);

#endif
