/* The AFE drivers that are built in. */
#include "firmware/core/bits.h"
#include "firmware/core/text.h"
#include "firmware/frontend/driver.h"

static const struct driver *const drivers[] = {
    &bq76952_driver, &bq76952_i2c_driver, &bq76952_i2c_crc_driver, &sh367309_driver,
#ifndef WITHOUT_LTC681X
    &ltc6811_driver, &ltc6813_driver,
#endif
};

const struct driver *driver_find(const char *name)
{
    for (size_t i = 0; i < LENGTH(drivers); i++) {
        if (text_equal(name, drivers[i]->name)) {
            return drivers[i];
        }
    }
    return NULL;
}
