#include "can_port.h"
#include "internal.h"

#define CAN_FILTER_BANKS 28U

CAN_TypeDef stm32_cans[2];

static CAN_FilterTypeDef can_filters[CAN_FILTER_BANKS];

static bool pair_matches(const CAN_FilterTypeDef *filter, uint32_t bits, uint32_t id, uint32_t mask)
{
    return filter->FilterMode == CAN_FILTERMODE_IDLIST ? bits == id || bits == mask
                                                       : ((bits ^ id) & mask) == 0;
}

/* A filter sees the identifier from its highest bit on: in 32 bits all of it, then IDE and RTR; in
 * 16 bits its first 11, RTR, IDE and three more. */
static bool bank_matches(const CAN_FilterTypeDef *filter, const struct packsim_can_frame *frame)
{
    const uint32_t bits = frame->extended ? frame->id << 3 | CAN_ID_EXT : frame->id << 21;
    const uint32_t id_low = filter->FilterIdLow & UINT16_MAX;
    const uint32_t mask_low = filter->FilterMaskIdLow & UINT16_MAX;
    if (filter->FilterScale == CAN_FILTERSCALE_32BIT) {
        return pair_matches(filter, bits, filter->FilterIdHigh << 16 | id_low,
                            filter->FilterMaskIdHigh << 16 | mask_low);
    }
    const uint32_t short_bits = bits >> 21 << 5 | (frame->extended ? 8U : 0) | (bits >> 18 & 7);
    return pair_matches(filter, short_bits, id_low, mask_low) ||
           pair_matches(filter, short_bits, filter->FilterIdHigh & UINT16_MAX,
                        filter->FilterMaskIdHigh & UINT16_MAX);
}

static int filter_by_banks(const struct packsim_can_frame *frame, uint32_t *filter_index)
{
    for (uint32_t i = 0; i < CAN_FILTER_BANKS; i++) {
        if (can_filters[i].FilterActivation == CAN_FILTER_ENABLE &&
            bank_matches(&can_filters[i], frame)) {
            *filter_index = i;
            return can_filters[i].FilterFIFOAssignment != CAN_FILTER_FIFO0;
        }
    }
    return STM32_CAN_REJECTED;
}

/* The interrupt stands for as long as the FIFO holds a frame. */
static void notify_pending(void *handle, uint32_t fifo)
{
    CAN_HandleTypeDef *can = (CAN_HandleTypeDef *)handle;
    while ((can->Instance->notifications >> fifo & 1) != 0 && stm32_can_waiting(fifo) > 0) {
        (fifo == CAN_RX_FIFO0 ? HAL_CAN_RxFifo0MsgPendingCallback
                              : HAL_CAN_RxFifo1MsgPendingCallback)(can);
    }
}

static CAN_TypeDef *can_of(const CAN_HandleTypeDef *can)
{
    if (can->State == HAL_CAN_STATE_RESET) {
        stm32_fail("a CAN controller is used before HAL_CAN_Init");
    }
    return can->Instance;
}

__weak HAL_StatusTypeDef HAL_CAN_Init(CAN_HandleTypeDef *can)
{
    if (can->Instance == NULL || can->Init.Prescaler == 0) {
        return HAL_ERROR;
    }
    if (can->State == HAL_CAN_STATE_RESET) {
        HAL_CAN_MspInit(can);
    }
    stm32_can_close(can);
    can->ErrorCode = HAL_CAN_ERROR_NONE;
    can->State = HAL_CAN_STATE_READY;
    return HAL_OK;
}

/* The reset of the controller spares its filters. */
__weak HAL_StatusTypeDef HAL_CAN_DeInit(CAN_HandleTypeDef *can)
{
    stm32_can_close(can);
    HAL_CAN_MspDeInit(can);
    if (can->Instance != NULL) {
        can->Instance->notifications = 0;
    }
    can->ErrorCode = HAL_CAN_ERROR_NONE;
    can->State = HAL_CAN_STATE_RESET;
    return HAL_OK;
}

__weak HAL_CAN_StateTypeDef HAL_CAN_GetState(const CAN_HandleTypeDef *can)
{
    packsim_delay_us(1);
    return can->State;
}

__weak HAL_StatusTypeDef HAL_CAN_ConfigFilter(CAN_HandleTypeDef *can,
                                              const CAN_FilterTypeDef *filter)
{
    if (can->State == HAL_CAN_STATE_RESET || filter->FilterBank >= CAN_FILTER_BANKS) {
        return HAL_ERROR;
    }
    can_filters[filter->FilterBank] = *filter;
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_CAN_Start(CAN_HandleTypeDef *can)
{
    (void)can_of(can);
    const CAN_InitTypeDef *init = &can->Init;
    const struct stm32_can_controller controller = {can, filter_by_banks, notify_pending,
                                                    init->ReceiveFifoLocked == DISABLE};
    if (stm32_can_is_open(can)) {
        return HAL_ERROR;
    }
    can->State = HAL_CAN_STATE_LISTENING;
    stm32_can_open(&controller, HAL_RCC_GetPCLK1Freq() /
                                    (init->Prescaler * (1 + init->TimeSeg1 + init->TimeSeg2)));
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_CAN_Stop(CAN_HandleTypeDef *can)
{
    const bool was_open = stm32_can_is_open(can);
    stm32_can_close(can);
    can->State = was_open ? HAL_CAN_STATE_READY : can->State;
    return was_open ? HAL_OK : HAL_ERROR;
}

__weak HAL_StatusTypeDef HAL_CAN_ActivateNotification(CAN_HandleTypeDef *can, uint32_t interrupts)
{
    can_of(can)->notifications |= interrupts;
    stm32_can_notify_again();
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_CAN_DeactivateNotification(CAN_HandleTypeDef *can, uint32_t interrupts)
{
    can_of(can)->notifications &= ~interrupts;
    return HAL_OK;
}

__weak uint32_t HAL_CAN_GetError(const CAN_HandleTypeDef *can)
{
    return can->ErrorCode;
}

static HAL_StatusTypeDef refuse_can(CAN_HandleTypeDef *can)
{
    packsim_delay_us(1);
    can->ErrorCode |= HAL_CAN_ERROR_PARAM;
    return HAL_ERROR;
}

__weak HAL_StatusTypeDef HAL_CAN_AddTxMessage(CAN_HandleTypeDef *can,
                                              const CAN_TxHeaderTypeDef *header,
                                              const uint8_t *data, uint32_t *mailbox)
{
    const bool extended = header->IDE != CAN_ID_STD;
    struct packsim_can_frame frame = {extended ? header->ExtId & 0x1FFFFFFF : header->StdId & 0x7FF,
                                      extended,
                                      (uint8_t)(header->DLC < 8 ? header->DLC : 8),
                                      {0}};
    if (header->RTR != CAN_RTR_DATA) {
        stm32_fail("the board's CAN port sends no remote frames");
    }
    if (frame.len > 0) {
        memcpy(frame.data, data, frame.len);
    }
    const int taken_by = stm32_can_is_open(can) ? stm32_can_send(&frame) : -1;
    if (taken_by < 0) {
        return refuse_can(can);
    }
    /* On many parts a store to address 0 goes unnoticed, and firmware relies on that. */
    if (mailbox != NULL) {
        *mailbox = 1U << taken_by;
    }
    return HAL_OK;
}

__weak uint32_t HAL_CAN_GetTxMailboxesFreeLevel(const CAN_HandleTypeDef *can)
{
    UNUSED(can);
    return stm32_can_free_mailboxes();
}

__weak uint32_t HAL_CAN_IsTxMessagePending(const CAN_HandleTypeDef *can, uint32_t mailboxes)
{
    UNUSED(can);
    return (stm32_can_busy_mailboxes() & mailboxes) != 0;
}

__weak HAL_StatusTypeDef HAL_CAN_GetRxMessage(CAN_HandleTypeDef *can, uint32_t fifo,
                                              CAN_RxHeaderTypeDef *header, uint8_t *data)
{
    struct packsim_can_frame frame;
    uint32_t bank = 0;
    if (!stm32_can_take(fifo, &frame, &bank)) {
        return refuse_can(can);
    }
    *(frame.extended ? &header->ExtId : &header->StdId) = frame.id;
    header->IDE = frame.extended ? CAN_ID_EXT : CAN_ID_STD;
    header->RTR = CAN_RTR_DATA;
    header->DLC = frame.len;
    memcpy(data, frame.data, frame.len);
    return HAL_OK;
}

__weak uint32_t HAL_CAN_GetRxFifoFillLevel(const CAN_HandleTypeDef *can, uint32_t fifo)
{
    UNUSED(can);
    return stm32_can_waiting(fifo);
}

STM32_CALLBACK(HAL_CAN_MspInit, CAN_HandleTypeDef *)
STM32_CALLBACK(HAL_CAN_MspDeInit, CAN_HandleTypeDef *)
STM32_CALLBACK(HAL_CAN_RxFifo0MsgPendingCallback, CAN_HandleTypeDef *)
STM32_CALLBACK(HAL_CAN_RxFifo1MsgPendingCallback, CAN_HandleTypeDef *)
