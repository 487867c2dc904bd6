/* The emulated chips, a line for each struct afe_chip. Only chips.c includes this. */
AFE_CHIP(bq76952_chip)
AFE_CHIP(bq76952_i2c_chip)
AFE_CHIP(bq76952_i2c_crc_chip)
AFE_CHIP(sh367309_chip)
AFE_CHIP(ltc6811_chip)
AFE_CHIP(ltc6813_chip)
