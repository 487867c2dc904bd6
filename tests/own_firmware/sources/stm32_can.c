/* A bxCAN at 32 MHz / 4 / 16 = 500 kbit/s, with a filter of each scale. */
#include "cube.h"

const struct wire wires[] = {{WIRE_END, 0, 0}};

static CAN_HandleTypeDef can = {
    .Instance = CAN1, .Init = {.Prescaler = 4, .TimeSeg1 = CAN_BS1_13TQ, .TimeSeg2 = CAN_BS2_2TQ}};

static void take(uint32_t fifo)
{
    CAN_RxHeaderTypeDef header;
    uint8_t data[8];
    if (HAL_CAN_GetRxMessage(&can, fifo, &header, data) == HAL_OK) {
        say("fifo %u: %X#%02X", fifo, header.IDE == CAN_ID_EXT ? header.ExtId : header.StdId,
            data[header.DLC - 1]);
    }
}

void HAL_CAN_RxFifo0MsgPendingCallback(CAN_HandleTypeDef *handle)
{
    take(handle == &can ? CAN_RX_FIFO0 : CAN_RX_FIFO1);
}

int main(void)
{
    static const CAN_FilterTypeDef standard_30x = {.FilterIdHigh = 0x300 << 5,
                                                   .FilterMaskIdHigh = 0x7F0 << 5,
                                                   .FilterMaskIdLow = CAN_ID_EXT,
                                                   .FilterScale = CAN_FILTERSCALE_32BIT,
                                                   .FilterActivation = ENABLE};
    static const CAN_FilterTypeDef extended = {.FilterIdHigh = 0x1234567 >> 13,
                                               .FilterIdLow =
                                                   (0x1234567 << 3 & 0xFFFF) | CAN_ID_EXT,
                                               .FilterBank = 1,
                                               .FilterMode = CAN_FILTERMODE_IDLIST,
                                               .FilterScale = CAN_FILTERSCALE_32BIT,
                                               .FilterActivation = ENABLE};
    static const CAN_FilterTypeDef listed = {.FilterMaskIdHigh = 0x123 << 5,
                                             .FilterFIFOAssignment = CAN_FILTER_FIFO1,
                                             .FilterBank = 2,
                                             .FilterMode = CAN_FILTERMODE_IDLIST,
                                             .FilterScale = CAN_FILTERSCALE_16BIT,
                                             .FilterActivation = ENABLE};
    const CAN_TxHeaderTypeDef header = {.StdId = 0x351, .DLC = 1};
    const uint8_t data = 0xAB;
    uint32_t mailbox = 0;
    run_at_64_mhz();
    const int too_early = HAL_CAN_ConfigFilter(&can, &standard_30x);
    HAL_CAN_Init(&can);
    const int ready = can.State;
    HAL_CAN_ConfigFilter(&can, &standard_30x);
    HAL_CAN_ConfigFilter(&can, &extended);
    HAL_CAN_ConfigFilter(&can, &listed);
    const int unstarted = HAL_CAN_AddTxMessage(&can, &header, &data, &mailbox);
    HAL_CAN_Start(&can);
    HAL_CAN_ActivateNotification(&can, CAN_IT_RX_FIFO0_MSG_PENDING | CAN_IT_BUSOFF);
    unsigned n_added = 0;
    while (HAL_CAN_AddTxMessage(&can, &header, &data, &mailbox) == HAL_OK) {
        n_added++;
    }
    while (HAL_CAN_GetTxMailboxesFreeLevel(&can) == 0) {
    }
    const uint32_t last_is_pending = HAL_CAN_IsTxMessagePending(&can, mailbox);
    say("%d, %u added, %u pending, %d", unstarted, n_added, last_is_pending,
        HAL_CAN_AddTxMessage(&can, &header, &data, NULL));
    HAL_Delay(500);
    while (HAL_CAN_GetRxFifoFillLevel(&can, CAN_RX_FIFO1) > 0) {
        take(CAN_RX_FIFO1);
    }
    const int listening = HAL_CAN_GetState(&can);
    HAL_CAN_Stop(&can);
    const int stopped = can.State;
    HAL_CAN_DeInit(&can);
    say("%d, states %d %d %d %d", too_early, ready, listening, stopped, can.State);
    rest();
}

STM32_FIRMWARE(main);
