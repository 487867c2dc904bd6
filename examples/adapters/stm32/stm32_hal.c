#include "stm32_hal.h"

#include <string.h>

#include "../wires.h"

#define PINS_PER_PORT 16U

GPIO_TypeDef stm32_ports[8];

HAL_StatusTypeDef HAL_Init(void)
{
    return HAL_OK;
}

uint32_t HAL_GetTick(void)
{
    return packsim_millis();
}

void HAL_Delay(uint32_t delay_ms)
{
    packsim_delay_ms(delay_ms);
    packsim_delay_us(1000 - packsim_micros() % 1000);
}

void NVIC_SystemReset(void)
{
    packsim_reset();
}

/* Takes the lowest pin out of a mask, and returns its number in wires[]. */
static unsigned take_pin(const GPIO_TypeDef *port, uint16_t *pins)
{
    const unsigned pin = (unsigned)__builtin_ctz(*pins);
    *pins &= (uint16_t)(*pins - 1);
    return PINS_PER_PORT * (unsigned)(port - stm32_ports) + pin;
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state)
{
    while (pins != 0) {
        wire_write(take_pin(port, &pins), state != GPIO_PIN_RESET);
    }
}

GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef *port, uint16_t pins)
{
    while (pins != 0) {
        if (wire_read(take_pin(port, &pins))) {
            return GPIO_PIN_SET;
        }
    }
    return GPIO_PIN_RESET;
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins)
{
    while (pins != 0) {
        const unsigned number = take_pin(port, &pins);
        wire_write(number, !wire_read(number));
    }
}

HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *spi, const uint8_t *tx, uint8_t *rx,
                                          uint16_t len, uint32_t timeout_ms)
{
    UNUSED(spi);
    UNUSED(timeout_ms);
    if (tx == NULL || len == 0) {
        return HAL_ERROR;
    }
    wire_spi_exchange(tx, rx, len);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *tx, uint16_t len,
                                   uint32_t timeout_ms)
{
    return HAL_SPI_TransmitReceive(spi, tx, NULL, len, timeout_ms);
}

HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *spi, uint8_t *rx, uint16_t len,
                                  uint32_t timeout_ms)
{
    return HAL_SPI_TransmitReceive(spi, rx, rx, len, timeout_ms);
}

static HAL_StatusTypeDef transact(I2C_HandleTypeDef *i2c, uint16_t address, const uint8_t *tx,
                                  size_t tx_len, uint8_t *rx, size_t rx_len)
{
    const bool acknowledged = packsim_i2c_transfer((uint8_t)(address >> 1), tx, tx_len, rx, rx_len);
    i2c->ErrorCode = acknowledged ? HAL_I2C_ERROR_NONE : HAL_I2C_ERROR_AF;
    return acknowledged ? HAL_OK : HAL_ERROR;
}

static size_t put_register(uint8_t *bytes, uint16_t reg, uint16_t reg_size)
{
    const size_t len = reg_size == I2C_MEMADD_SIZE_8BIT ? 1 : 2;
    bytes[0] = (uint8_t)(reg >> 8);
    bytes[len - 1] = (uint8_t)reg;
    return len;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *tx, uint16_t len, uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    return transact(i2c, address, tx, len, NULL, 0);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *rx,
                                         uint16_t len, uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    return transact(i2c, address, NULL, 0, rx, len);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                    uint16_t reg_size, const uint8_t *tx, uint16_t len,
                                    uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    uint8_t bytes[2 + UINT16_MAX];
    const size_t used = put_register(bytes, reg, reg_size);
    if (tx == NULL || len == 0) {
        return HAL_ERROR;
    }
    memcpy(bytes + used, tx, len);
    return transact(i2c, address, bytes, used + len, NULL, 0);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                   uint16_t reg_size, uint8_t *rx, uint16_t len,
                                   uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    uint8_t bytes[2];
    return transact(i2c, address, bytes, put_register(bytes, reg, reg_size), rx, len);
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout_ms)
{
    UNUSED(timeout_ms);
    while (transact(i2c, address, NULL, 0, NULL, 0) != HAL_OK) {
        if (trials-- <= 1) {
            return HAL_ERROR;
        }
    }
    return HAL_OK;
}

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c)
{
    return i2c->ErrorCode;
}
