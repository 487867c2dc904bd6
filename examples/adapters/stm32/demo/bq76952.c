/* A BQ76952 on I2C without CRC, used as a monitor. */
#include "main.h"

#define ADDRESS       0x10
#define SUBCOMMAND    0x3E
#define SLEEP_DISABLE 0x9A
#define TIMEOUT_MS    10

static bool started;

/* Asleep, the chip would measure only every 5 s. */
static bool start(void)
{
    uint8_t code[2] = {SLEEP_DISABLE, 0};
    const bool ok = HAL_I2C_IsDeviceReady(&hi2c1, ADDRESS, 3, TIMEOUT_MS) == HAL_OK &&
                    HAL_I2C_Mem_Write(&hi2c1, ADDRESS, SUBCOMMAND, I2C_MEMADD_SIZE_8BIT, code,
                                      sizeof code, TIMEOUT_MS) == HAL_OK;
    HAL_Delay(100); /* a first scan */
    return ok;
}

bool AFE_ReadCells(int32_t millivolts[AFE_CELLS])
{
    static const uint8_t registers[AFE_CELLS] = {0x14, 0x16, 0x18, 0x32};
    started = started || start();
    for (int i = 0; started && i < AFE_CELLS; i++) {
        uint8_t data[2] = {0};
        started = HAL_I2C_Mem_Read(&hi2c1, ADDRESS, registers[i], I2C_MEMADD_SIZE_8BIT, data,
                                   sizeof data, TIMEOUT_MS) == HAL_OK;
        millivolts[i] = (int16_t)(data[0] | data[1] << 8);
    }
    return started;
}
