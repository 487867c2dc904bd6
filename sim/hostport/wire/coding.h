/* How a value sits in a message's bytes. */
#ifndef SIM_HOSTPORT_WIRE_CODING_H
#define SIM_HOSTPORT_WIRE_CODING_H

#include "sim/hostport/wire/framing.h"

enum coding_type { CODING_U8, CODING_U16, CODING_S16, CODING_S32, CODING_ANY_BIT, CODING_NO_BIT };

/* A number's value is (raw - bias) * step. */
struct coding {
    enum coding_type type;
    double step;
    int bias;
    uint8_t mask;
};

#define AH 3600.0 /* in coulombs */

/* clang-format off */
#define U8(step)    {CODING_U8, step, 0, 0}
#define U16(step)   {CODING_U16, step, 0, 0}
#define S16(step)   {CODING_S16, step, 0, 0}
#define S32(step)   {CODING_S32, step, 0, 0}
#define DECIKELVIN  {CODING_U16, 0.1, 2731, 0}
#define BIT(bit)    {CODING_ANY_BIT, 1, 0, 1 << (bit)}
#define NONE(mask)  {CODING_NO_BIT, 1, 0, mask}
/* clang-format on */

size_t coding_size(struct coding coding);
double coding_read(struct coding coding, const uint8_t *bytes);
/* Whether it can be written without rounding or overflow. */
bool coding_fits(struct coding coding, double value);
void coding_write(struct coding coding, uint8_t *bytes, double value);

#endif
