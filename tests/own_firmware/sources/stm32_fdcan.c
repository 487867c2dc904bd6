/* An FDCAN at 16 MHz / 2 / 16 = 500 kbit/s, which rejects the standard frames that it has not
 * listed. */
#include "cube.h"

const struct wire wires[] = {{WIRE_END, 0, 0}};

static FDCAN_HandleTypeDef can = {
    FDCAN1,
    {.NominalPrescaler = 2, .NominalTimeSeg1 = 13, .NominalTimeSeg2 = 2, .StdFiltersNbr = 2}};

void HAL_FDCAN_MspInit(FDCAN_HandleTypeDef *handle)
{
    const RCC_PeriphCLKInitTypeDef clock = {.PeriphClockSelection = RCC_PERIPHCLK_FDCAN,
                                            .FdcanClockSelection = RCC_FDCANCLKSOURCE_PCLK1};
    if (handle->Instance == FDCAN1) {
        HAL_RCCEx_PeriphCLKConfig(&clock);
    }
}

static bool take(uint32_t fifo)
{
    FDCAN_RxHeaderTypeDef header;
    uint8_t data[8];
    const bool taken = HAL_FDCAN_GetRxMessage(&can, fifo, &header, data) == HAL_OK;
    if (taken) {
        say("fifo %u: %X#%02X", fifo, header.Identifier, data[header.DataLength - 1]);
    }
    return taken;
}

void HAL_FDCAN_RxFifo0Callback(FDCAN_HandleTypeDef *handle, uint32_t interrupts)
{
    take(handle == &can && interrupts == FDCAN_IT_RX_FIFO0_NEW_MESSAGE ? FDCAN_RX_FIFO0
                                                                       : FDCAN_RX_FIFO1);
}

int main(void)
{
    static const FDCAN_FilterTypeDef filters[] = {
        {FDCAN_STANDARD_ID, 0, FDCAN_FILTER_RANGE, FDCAN_FILTER_TO_RXFIFO0, 0x300, 0x30F},
        {FDCAN_STANDARD_ID, 1, FDCAN_FILTER_MASK, FDCAN_FILTER_TO_RXFIFO1, 0x120, 0x7F0},
    };
    const FDCAN_TxHeaderTypeDef header = {.Identifier = 0x351, .DataLength = FDCAN_DLC_BYTES_1};
    const uint8_t data = 0xAB;
    HAL_Init();
    HAL_FDCAN_Init(&can);
    HAL_FDCAN_ConfigFilter(&can, &filters[0]);
    HAL_FDCAN_ConfigFilter(&can, &filters[1]);
    HAL_FDCAN_ConfigGlobalFilter(&can, FDCAN_REJECT, FDCAN_ACCEPT_IN_RX_FIFO0, FDCAN_REJECT_REMOTE,
                                 FDCAN_REJECT_REMOTE);
    HAL_FDCAN_ActivateNotification(&can, FDCAN_IT_RX_FIFO0_NEW_MESSAGE, 0);
    HAL_FDCAN_Start(&can);
    HAL_FDCAN_AddMessageToTxFifoQ(&can, &header, &data);
    say("%u free", HAL_FDCAN_GetTxFifoFreeLevel(&can));
    HAL_Delay(500);
    while (take(FDCAN_RX_FIFO1)) {
    }
    rest();
}

STM32_FIRMWARE(main);
