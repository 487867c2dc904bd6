/* A BQ76952 on I2C, at a rate that is set as the family does it. */
#include "cube.h"

const struct wire wires[] = {{WIRE_END, 0, 0}};

/* At 16 MHz, Timing has 4 * (20 + 18) + 4 clocks and 150 ns to a bit, which is 9.9 us. */
static I2C_HandleTypeDef i2c = {.Instance = I2C1,
                                .Init = {.ClockSpeed = 50000, .Timing = 0x30001311}};
static volatile bool done;

void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *handle)
{
    done = HAL_I2C_GetState(handle) == HAL_I2C_STATE_READY;
}

void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *handle)
{
    say("error %u", HAL_I2C_GetError(handle));
}

int main(void)
{
    uint8_t bytes[2] = {0};
    HAL_Init();
    HAL_I2C_Init(&i2c);
    HAL_Delay(600);
    HAL_I2C_Mem_Read_DMA(&i2c, 0x10, 0x14, I2C_MEMADD_SIZE_8BIT, bytes, 2);
    while (!done) {
    }
    say("cell %u00 mV", ((bytes[0] | (unsigned)bytes[1] << 8) + 50) / 100);
    const uint32_t start_us = packsim_micros();
    HAL_I2C_IsDeviceReady(&i2c, 0x10, 1, 10);
    say("a byte in %u0 us", (packsim_micros() - start_us) / 10);
    HAL_I2C_Master_Transmit_IT(&i2c, 0x20, bytes, 1);
    rest();
}

STM32_FIRMWARE(main);
