/* One LTC6811 on SPI: chip select by GPIO, and each read split into a transmit and two receives. */
#include "main.h"

#define ADCV_7KHZ  0x0360
#define RDCVA      0x0004
#define RDCVB      0x0006
#define TIMEOUT_MS 10

static uint16_t pec15(const uint8_t *bytes, size_t len)
{
    unsigned remainder = 16;
    for (size_t bit = 0; bit < 8 * len; bit++) {
        const unsigned in = bytes[bit / 8] >> (7 - bit % 8) & 1;
        remainder = (remainder << 1 ^ ((remainder >> 14 ^ in) != 0 ? 0x4599 : 0)) & 0x7FFF;
    }
    return (uint16_t)(remainder << 1);
}

static void set_chip_select(GPIO_PinState level)
{
    HAL_GPIO_WritePin(AFE_CS_GPIO_Port, AFE_CS_Pin, level);
}

static void wake(void)
{
    set_chip_select(GPIO_PIN_RESET);
    set_chip_select(GPIO_PIN_SET);
    HAL_Delay(1);
}

static void begin(uint16_t command)
{
    uint8_t frame[4] = {(uint8_t)(command >> 8), (uint8_t)command};
    const uint16_t pec = pec15(frame, 2);
    frame[2] = (uint8_t)(pec >> 8);
    frame[3] = (uint8_t)pec;
    set_chip_select(GPIO_PIN_RESET);
    HAL_SPI_Transmit(&hspi1, frame, sizeof frame, TIMEOUT_MS);
}

static bool read_group(uint16_t command, uint8_t *data)
{
    uint8_t pec[2] = {0};
    begin(command);
    const bool received = HAL_SPI_Receive(&hspi1, data, 6, TIMEOUT_MS) == HAL_OK &&
                          HAL_SPI_Receive(&hspi1, pec, 2, TIMEOUT_MS) == HAL_OK;
    set_chip_select(GPIO_PIN_SET);
    return received && (pec[0] << 8 | pec[1]) == pec15(data, 6);
}

bool AFE_ReadCells(int32_t millivolts[AFE_CELLS])
{
    uint8_t data[12] = {0};
    wake();
    begin(ADCV_7KHZ);
    set_chip_select(GPIO_PIN_SET);
    HAL_Delay(7); /* the reference comes up first */
    wake();
    const bool ok = read_group(RDCVA, data) && read_group(RDCVB, data + 6);
    for (int i = 0; i < AFE_CELLS; i++) {
        millivolts[i] = (data[2 * i] | data[2 * i + 1] << 8) / 10;
    }
    return ok;
}
