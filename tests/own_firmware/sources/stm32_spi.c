/* A BQ76952 on SPI, whose CRC the SPI peripheral makes and checks. */
#include "cube.h"

const struct wire wires[] = {{WIRE_CHIP_SELECT, STM32_PIN('A', 4), 0}, {WIRE_END, 0, 0}};

static SPI_HandleTypeDef spi = {
    .Instance = SPI1,
    .Init = {.Mode = SPI_MODE_MASTER,
             .DataSize = SPI_DATASIZE_8BIT,
             .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_128,
             .CRCCalculation = SPI_CRCCALCULATION_ENABLE,
             .CRCPolynomial = 7},
};
static volatile bool done;

void HAL_SPI_MspInit(SPI_HandleTypeDef *handle)
{
    const GPIO_InitTypeDef chip_select = {.Pin = GPIO_PIN_4, .Mode = GPIO_MODE_OUTPUT_PP};
    __HAL_RCC_SPI1_CLK_ENABLE();
    HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_SET);
    HAL_GPIO_Init(GPIOA, &chip_select);
    say("msp %d", handle->Instance == SPI1);
}

void HAL_SPI_TxRxCpltCallback(SPI_HandleTypeDef *handle)
{
    done = handle->State == HAL_SPI_STATE_READY && packsim_in_handler();
}

void HAL_SPI_ErrorCallback(SPI_HandleTypeDef *handle)
{
    say("error %u", HAL_SPI_GetError(handle));
}

static void select_afe(bool selected)
{
    HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, selected ? GPIO_PIN_RESET : GPIO_PIN_SET);
    packsim_delay_us(selected ? 1 : 200);
}

/* The answer comes in a later frame. */
static unsigned read_byte(uint8_t address)
{
    const uint8_t tx[2] = {address, 0xFF};
    uint8_t rx[2] = {0};
    for (bool valid = false; !valid || rx[0] != address;) {
        select_afe(true);
        valid = HAL_SPI_TransmitReceive(&spi, tx, rx, 2, 10) == HAL_OK;
        while (spi.State == HAL_SPI_STATE_BUSY) {
        }
        select_afe(false);
    }
    return rx[1];
}

int main(void)
{
    uint16_t word = 0x14FF;
    uint8_t bytes[2] = {0};
    run_at_64_mhz();
    HAL_SPI_Init(&spi);
    HAL_Delay(600);
    const unsigned low = read_byte(0x14);
    say("cell %u00 mV", ((low | read_byte(0x15) << 8) + 50) / 100);

    const uint32_t start_us = packsim_micros();
    const int unanswered = HAL_SPI_Receive(&spi, bytes, 2, 10);
    say("%d after %u0 us", unanswered, (packsim_micros() - start_us) / 10);
    HAL_SPI_Receive_IT(&spi, bytes, 2);

    spi.Init.DataSize = SPI_DATASIZE_16BIT;
    spi.Init.CRCLength = SPI_CRC_LENGTH_8BIT;
    HAL_SPI_Init(&spi);
    __disable_irq();
    select_afe(true);
    HAL_SPI_TransmitReceive_DMA(&spi, (uint8_t *)&word, (uint8_t *)&word, 1);
    select_afe(false);
    say("masked %d %d %d", done, HAL_SPI_GetState(&spi) == HAL_SPI_STATE_BUSY_TX_RX,
        HAL_SPI_Transmit_IT(&spi, bytes, 1) == HAL_BUSY);
    __enable_irq();
    say("done %d, echo %02X", done, word >> 8);
    rest();
}

STM32_FIRMWARE(main);
