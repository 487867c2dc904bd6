/* The list of emulated chips. */
#include "models/afe/afe.h"
#include "models/afe/bq76952/bq76952.h"
#include "models/afe/ltc681x/ltc681x.h"
#include "models/afe/sh367309/sh367309.h"

const struct afe_chip *const afe_chips[] = {&bq76952_chip,
                                            &bq76952_i2c_chip,
                                            &bq76952_i2c_crc_chip,
                                            &sh367309_chip,
                                            &ltc6811_chip,
                                            &ltc6813_chip,
                                            NULL};
