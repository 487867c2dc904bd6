/* The FDCAN controller of the G families, with classic frames. A length's name stands for its
 * bytes. */
#ifndef PACKSIM_STM32_FDCAN_H
#define PACKSIM_STM32_FDCAN_H

#include "clock.h"

typedef struct stm32_fdcan {
    uint32_t notifications;
} FDCAN_GlobalTypeDef;

extern FDCAN_GlobalTypeDef stm32_fdcans[3];

#define FDCAN1 (&stm32_fdcans[0])
#define FDCAN2 (&stm32_fdcans[1])
#define FDCAN3 (&stm32_fdcans[2])

/* clang-format off */
enum {
    STM32_1_TO_16(FDCAN_CLOCK_DIV),
    FDCAN_DLC_BYTES_0 = 0, STM32_1_TO_8(FDCAN_DLC_BYTES_),
    FDCAN_STANDARD_ID = 0, FDCAN_EXTENDED_ID = 1 << 30,
    FDCAN_DATA_FRAME = 0, FDCAN_REMOTE_FRAME = 1 << 29,
    FDCAN_RX_FIFO0 = 0, FDCAN_RX_FIFO1 = 1,
    FDCAN_FILTER_RANGE = 0, FDCAN_FILTER_DUAL, FDCAN_FILTER_MASK,
    FDCAN_FILTER_DISABLE = 0, FDCAN_FILTER_TO_RXFIFO0, FDCAN_FILTER_TO_RXFIFO1, FDCAN_FILTER_REJECT,
    FDCAN_ACCEPT_IN_RX_FIFO0 = 0, FDCAN_ACCEPT_IN_RX_FIFO1, FDCAN_REJECT,
    FDCAN_IT_RX_FIFO0_NEW_MESSAGE = 1, FDCAN_IT_RX_FIFO1_NEW_MESSAGE = 2,
    FDCAN_IT_BUS_OFF = 4, /* it never occurs */
    /* Ignored. */
    FDCAN_FRAME_CLASSIC = 0, FDCAN_MODE_NORMAL = 0, FDCAN_TX_FIFO_OPERATION = 0,
    FDCAN_ESI_ACTIVE = 0, FDCAN_BRS_OFF = 0, FDCAN_CLASSIC_CAN = 0, FDCAN_NO_TX_EVENTS = 0,
    FDCAN_FILTER_REMOTE = 0, FDCAN_REJECT_REMOTE,
};
/* clang-format on */

typedef struct {
    uint32_t ClockDivider, NominalPrescaler, NominalTimeSeg1, NominalTimeSeg2, StdFiltersNbr,
        ExtFiltersNbr;
    /* Ignored. */
    uint32_t FrameFormat, Mode, AutoRetransmission, TransmitPause, ProtocolException,
        NominalSyncJumpWidth, DataPrescaler, DataSyncJumpWidth, DataTimeSeg1, DataTimeSeg2,
        TxFifoQueueMode;
} FDCAN_InitTypeDef;

typedef struct {
    FDCAN_GlobalTypeDef *Instance;
    FDCAN_InitTypeDef Init;
} FDCAN_HandleTypeDef;

typedef struct {
    uint32_t IdType, FilterIndex, FilterType, FilterConfig, FilterID1, FilterID2;
} FDCAN_FilterTypeDef;

typedef struct {
    uint32_t Identifier, IdType, TxFrameType, DataLength;
    /* Ignored. */
    uint32_t ErrorStateIndicator, BitRateSwitch, FDFormat, TxEventFifoControl, MessageMarker;
} FDCAN_TxHeaderTypeDef;

typedef struct {
    uint32_t Identifier, IdType, RxFrameType, DataLength, FilterIndex, IsFilterMatchingFrame;
} FDCAN_RxHeaderTypeDef;

HAL_StatusTypeDef HAL_FDCAN_Init(FDCAN_HandleTypeDef *can);
HAL_StatusTypeDef HAL_FDCAN_ConfigFilter(FDCAN_HandleTypeDef *can,
                                         const FDCAN_FilterTypeDef *filter);
/* What becomes of the frames that no filter matches; until this call they go to FIFO 0. */
HAL_StatusTypeDef HAL_FDCAN_ConfigGlobalFilter(FDCAN_HandleTypeDef *can, uint32_t standard,
                                               uint32_t extended, uint32_t remote_standard,
                                               uint32_t remote_extended);
HAL_StatusTypeDef HAL_FDCAN_Start(FDCAN_HandleTypeDef *can);
HAL_StatusTypeDef HAL_FDCAN_Stop(FDCAN_HandleTypeDef *can);
HAL_StatusTypeDef HAL_FDCAN_ActivateNotification(FDCAN_HandleTypeDef *can, uint32_t interrupts,
                                                 uint32_t buffers);

/* A remote frame, or one of over 8 bytes, fails the case. */
HAL_StatusTypeDef HAL_FDCAN_AddMessageToTxFifoQ(FDCAN_HandleTypeDef *can,
                                                const FDCAN_TxHeaderTypeDef *header,
                                                const uint8_t *data);
uint32_t HAL_FDCAN_GetTxFifoFreeLevel(const FDCAN_HandleTypeDef *can);
HAL_StatusTypeDef HAL_FDCAN_GetRxMessage(FDCAN_HandleTypeDef *can, uint32_t fifo,
                                         FDCAN_RxHeaderTypeDef *header, uint8_t *data);
uint32_t HAL_FDCAN_GetRxFifoFillLevel(const FDCAN_HandleTypeDef *can, uint32_t fifo);

void HAL_FDCAN_MspInit(FDCAN_HandleTypeDef *handle);
void HAL_FDCAN_RxFifo0Callback(FDCAN_HandleTypeDef *can, uint32_t interrupts);
void HAL_FDCAN_RxFifo1Callback(FDCAN_HandleTypeDef *can, uint32_t interrupts);

#endif
