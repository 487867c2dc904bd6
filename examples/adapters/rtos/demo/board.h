/* What the demo asks of its board, and the two things that it offers. */
#ifndef DEMO_BOARD_H
#define DEMO_BOARD_H

#include <stdbool.h>
#include <stdint.h>

#define CELLS 4

enum line { LINE_CS, LINE_SCK, LINE_MOSI, LINE_CHARGE, LINE_DISCHARGE, LINE_LED };
void line_write(enum line line, bool high);
bool miso_read(void);

/* It must be called from a task, since it sleeps while the chip converts. */
bool ltc6811_read_cells(int32_t millivolts[CELLS]);

void app_main(void);
void button_isr(void);

#endif
