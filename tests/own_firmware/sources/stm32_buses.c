/* The AFE on I2C3, and other chips on I2C1 and SPI1 that a handler uses meanwhile. */
#include "cube.h"

const struct wire wires[] = {
#ifndef UNNAMED
    {WIRE_I2C, 3, 0},
#endif
    {WIRE_END, 0, 0},
};

static I2C_HandleTypeDef afe = {.Instance = I2C3, .Init = {.ClockSpeed = 100000}};
static I2C_HandleTypeDef other = {.Instance = I2C1, .Init = {.ClockSpeed = 10000}};
static SPI_HandleTypeDef spi = {
    .Instance = SPI1,
    .Init = {.Mode = SPI_MODE_MASTER, .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_64}};

static void use_the_others(void *context)
{
    UNUSED(context);
    uint8_t bytes[2] = {0};
    const uint32_t start_us = packsim_micros();
    const int i2c_status = HAL_I2C_Mem_Read(&other, 0x10, 0x14, 1, bytes, 2, 10);
    const uint32_t middle_us = packsim_micros();
    const int spi_status = HAL_SPI_Receive(&spi, bytes, 2, 10);
    say("%d %u after %u0 us, %d %X after %u0 us", i2c_status, other.ErrorCode,
        (middle_us - start_us) / 10, spi_status, bytes[1], (packsim_micros() - middle_us) / 10);
}

static int read_afe(uint8_t *bytes, uint16_t len, uint32_t timeout_ms)
{
    return HAL_I2C_Mem_Read(&afe, 0x10, 0x14, I2C_MEMADD_SIZE_8BIT, bytes, len, timeout_ms);
}

int main(void)
{
    uint8_t bytes[32] = {0};
    HAL_Init();
    HAL_Delay(600);
    const int too_early = read_afe(bytes, 2, 10);
    say("too early %d %d", too_early, HAL_SPI_Receive(&spi, bytes, 1, 10));
    HAL_I2C_Init(&afe);
    HAL_I2C_Init(&other);
    HAL_SPI_Init(&spi);
    packsim_timer_start(packsim_timer_create(use_the_others, NULL), 200, 0);
    const int status = read_afe(bytes, 2, 10);
    say("%d, cell %u00 mV", status, ((bytes[0] | (unsigned)bytes[1] << 8) + 50) / 100);

    const int hurried = read_afe(bytes, 32, 1);
    const uint32_t error = afe.ErrorCode;
    const int patient = read_afe(bytes, 32, 3);
    say("%d %u, %d, %d", hurried, error, patient, HAL_SPI_Receive(&spi, bytes, 32, 0));

    __disable_irq();
    HAL_I2C_Master_Receive_IT(&afe, 0x10, bytes, 1);
    const int same_bus = read_afe(bytes, 2, 10);
    say("pending %d %d", same_bus, HAL_I2C_Master_Receive_IT(&other, 0x10, bytes, 1));
    __enable_irq();
    HAL_I2C_DeInit(&afe);
    say("too late %d", read_afe(bytes, 2, 10));
    rest();
}

STM32_FIRMWARE(main);
