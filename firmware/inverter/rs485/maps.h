/* The RS485 protocols. They know no UART, and nothing of the firmware but the report. */
#ifndef FIRMWARE_INVERTER_RS485_MAPS_H
#define FIRMWARE_INVERTER_RS485_MAPS_H

#include "firmware/host/framing/framing.h"
#include "firmware/inverter/choice.h"
#include "firmware/inverter/telling.h"

#define REPORT_SERIAL_SIZE 16U
#define MODBUS_BATTERY     1U /* the address */
#define REPORT_NAME        "PACKSIM"

struct report {
    struct summary summary;
    const struct settings *settings;    /* for the trip points */
    uint8_t serial[REPORT_SERIAL_SIZE]; /* padded with spaces */
};

#define PYLON_SWITCH_OFF 0x95U
/* Both fill in the reply's data and length, and return its RTN or exception. */
enum rtn pylon_serve(const struct report *report, const struct message *request,
                     struct message *reply);
uint8_t modbus_serve(const struct report *report, const struct message *request,
                     struct message *reply);

/* Each renders one block of registers, into bytes that are all 0. */
void render_growatt(uint8_t *bytes, const struct report *report);           /* from 0001 */
void render_growatt_cells(uint8_t *bytes, const struct report *report);     /* from 0070 */
void render_voltronic(uint8_t *bytes, const struct report *report);         /* from 0001 */
void render_epever_input(uint8_t *bytes, const struct report *report);      /* from 3100 */
void render_epever_holding(uint8_t *bytes, const struct report *report);    /* from 9000 */
void render_givenergy_input(uint8_t *bytes, const struct report *report);   /* from 0000 */
void render_givenergy_holding(uint8_t *bytes, const struct report *report); /* from 0000 */

#endif
