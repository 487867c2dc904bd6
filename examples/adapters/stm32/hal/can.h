/* The bxCAN controller of the F and L families. A time segment's name stands for its quanta. */
#ifndef PACKSIM_STM32_CAN_H
#define PACKSIM_STM32_CAN_H

#include "clock.h"

typedef struct stm32_can {
    uint32_t notifications;
} CAN_TypeDef;

extern CAN_TypeDef stm32_cans[2];

#define CAN  (&stm32_cans[0])
#define CAN1 (&stm32_cans[0])
#define CAN2 (&stm32_cans[1])

#define STM32_QUANTA_TO_8(name)                                                                    \
    name##1TQ = 1, name##2TQ, name##3TQ, name##4TQ, name##5TQ, name##6TQ, name##7TQ, name##8TQ

/* Firmware shifts the kinds of identifier and of frame into filters, so they are the chip's bits.
 */
/* clang-format off */
enum {
    STM32_QUANTA_TO_8(CAN_BS1_), CAN_BS1_9TQ, CAN_BS1_10TQ, CAN_BS1_11TQ, CAN_BS1_12TQ,
    CAN_BS1_13TQ, CAN_BS1_14TQ, CAN_BS1_15TQ, CAN_BS1_16TQ,
    STM32_QUANTA_TO_8(CAN_BS2_),
    CAN_ID_STD = 0, CAN_ID_EXT = 4,
    CAN_RTR_DATA = 0, CAN_RTR_REMOTE = 2,
    CAN_RX_FIFO0 = 0, CAN_RX_FIFO1 = 1, CAN_FILTER_FIFO0 = 0, CAN_FILTER_FIFO1 = 1,
    CAN_FILTER_DISABLE = 0, CAN_FILTER_ENABLE = 1,
    CAN_FILTERMODE_IDMASK = 0, CAN_FILTERMODE_IDLIST = 1,
    CAN_FILTERSCALE_16BIT = 0, CAN_FILTERSCALE_32BIT = 1,
    CAN_TX_MAILBOX0 = 1, CAN_TX_MAILBOX1 = 2, CAN_TX_MAILBOX2 = 4,
    CAN_IT_RX_FIFO0_MSG_PENDING = 1, CAN_IT_RX_FIFO1_MSG_PENDING = 2,
    HAL_CAN_ERROR_NONE = 0, HAL_CAN_ERROR_PARAM = 1,
    /* The bus has no errors, so these never occur. */
    CAN_IT_ERROR = 0, CAN_IT_BUSOFF = 0, CAN_IT_ERROR_WARNING = 0, CAN_IT_ERROR_PASSIVE = 0,
    CAN_IT_LAST_ERROR_CODE = 0,
    HAL_CAN_ERROR_EWG = 2, HAL_CAN_ERROR_EPV = 4, HAL_CAN_ERROR_BOF = 8, HAL_CAN_ERROR_ACK = 16,
    /* Ignored. */
    CAN_MODE_NORMAL, STM32_QUANTA_TO_8(CAN_SJW_),
};
/* clang-format on */

typedef struct {
    uint32_t Prescaler, TimeSeg1, TimeSeg2, ReceiveFifoLocked;
    /* Ignored. Frames leave in the order in which they were added. */
    uint32_t Mode, SyncJumpWidth, TimeTriggeredMode, AutoBusOff, AutoWakeUp, AutoRetransmission,
        TransmitFifoPriority;
} CAN_InitTypeDef;

typedef enum {
    HAL_CAN_STATE_RESET,
    HAL_CAN_STATE_READY,
    HAL_CAN_STATE_LISTENING,
    /* These never occur. */
    HAL_CAN_STATE_SLEEP_PENDING,
    HAL_CAN_STATE_SLEEP_ACTIVE,
    HAL_CAN_STATE_ERROR,
} HAL_CAN_StateTypeDef;

typedef struct {
    CAN_TypeDef *Instance;
    CAN_InitTypeDef Init;
    __IO HAL_CAN_StateTypeDef State;
    __IO uint32_t ErrorCode;
} CAN_HandleTypeDef;

typedef struct {
    uint32_t FilterIdHigh, FilterIdLow, FilterMaskIdHigh, FilterMaskIdLow, FilterFIFOAssignment,
        FilterBank, FilterMode, FilterScale, FilterActivation;
    uint32_t SlaveStartFilterBank; /* ignored */
} CAN_FilterTypeDef;

typedef struct {
    uint32_t StdId, ExtId, IDE, RTR, DLC;
    uint32_t TransmitGlobalTime; /* ignored */
} CAN_TxHeaderTypeDef;

typedef struct {
    uint32_t StdId, ExtId, IDE, RTR, DLC;
} CAN_RxHeaderTypeDef;

HAL_StatusTypeDef HAL_CAN_Init(CAN_HandleTypeDef *can);
HAL_StatusTypeDef HAL_CAN_DeInit(CAN_HandleTypeDef *can);
HAL_CAN_StateTypeDef HAL_CAN_GetState(const CAN_HandleTypeDef *can);
/* Without an active filter nothing is received. Of those that match, the lowest bank decides. */
HAL_StatusTypeDef HAL_CAN_ConfigFilter(CAN_HandleTypeDef *can, const CAN_FilterTypeDef *filter);
HAL_StatusTypeDef HAL_CAN_Start(CAN_HandleTypeDef *can);
HAL_StatusTypeDef HAL_CAN_Stop(CAN_HandleTypeDef *can);
HAL_StatusTypeDef HAL_CAN_ActivateNotification(CAN_HandleTypeDef *can, uint32_t interrupts);
HAL_StatusTypeDef HAL_CAN_DeactivateNotification(CAN_HandleTypeDef *can, uint32_t interrupts);
uint32_t HAL_CAN_GetError(const CAN_HandleTypeDef *can);

/* A remote frame fails the case. */
HAL_StatusTypeDef HAL_CAN_AddTxMessage(CAN_HandleTypeDef *can, const CAN_TxHeaderTypeDef *header,
                                       const uint8_t *data, uint32_t *mailbox);
uint32_t HAL_CAN_GetTxMailboxesFreeLevel(const CAN_HandleTypeDef *can);
uint32_t HAL_CAN_IsTxMessagePending(const CAN_HandleTypeDef *can, uint32_t mailboxes);
HAL_StatusTypeDef HAL_CAN_GetRxMessage(CAN_HandleTypeDef *can, uint32_t fifo,
                                       CAN_RxHeaderTypeDef *header, uint8_t *data);
uint32_t HAL_CAN_GetRxFifoFillLevel(const CAN_HandleTypeDef *can, uint32_t fifo);

void HAL_CAN_MspInit(CAN_HandleTypeDef *handle);
void HAL_CAN_MspDeInit(CAN_HandleTypeDef *handle);
void HAL_CAN_RxFifo0MsgPendingCallback(CAN_HandleTypeDef *handle);
void HAL_CAN_RxFifo1MsgPendingCallback(CAN_HandleTypeDef *handle);

#endif
