#include "can_port.h"
#include "internal.h"

#define FDCAN_FILTERS 28U

FDCAN_GlobalTypeDef stm32_fdcans[3];

/* One list for standard identifiers, and one for extended. */
static struct fdcan_list {
    FDCAN_FilterTypeDef filters[FDCAN_FILTERS];
    uint32_t count;
    uint32_t unmatched; /* where the rest goes */
} fdcan_lists[2];

static bool element_matches(const FDCAN_FilterTypeDef *filter, uint32_t id)
{
    switch (filter->FilterType) {
    case FDCAN_FILTER_RANGE:
        return id >= filter->FilterID1 && id <= filter->FilterID2;
    case FDCAN_FILTER_DUAL:
        return id == filter->FilterID1 || id == filter->FilterID2;
    default:
        return ((id ^ filter->FilterID1) & filter->FilterID2) == 0;
    }
}

static int filter_by_list(const struct packsim_can_frame *frame, uint32_t *filter_index)
{
    const struct fdcan_list *list = &fdcan_lists[frame->extended];
    uint32_t target = list->unmatched;
    *filter_index = FDCAN_FILTERS;
    for (uint32_t i = 0; i < list->count && *filter_index == FDCAN_FILTERS; i++) {
        if (list->filters[i].FilterConfig != FDCAN_FILTER_DISABLE &&
            element_matches(&list->filters[i], frame->id)) {
            target = list->filters[i].FilterConfig - FDCAN_FILTER_TO_RXFIFO0;
            *filter_index = i;
        }
    }
    return target <= FDCAN_RX_FIFO1 ? (int)target : STM32_CAN_REJECTED;
}

/* Unlike a bxCAN's, this interrupt comes once for whatever is new. */
static void notify_new(void *handle, uint32_t fifo)
{
    FDCAN_HandleTypeDef *can = (FDCAN_HandleTypeDef *)handle;
    const uint32_t interrupts = can->Instance->notifications & 1U << fifo;
    if (interrupts != 0) {
        (fifo == FDCAN_RX_FIFO0 ? HAL_FDCAN_RxFifo0Callback
                                : HAL_FDCAN_RxFifo1Callback)(can, interrupts);
    }
}

static FDCAN_GlobalTypeDef *fdcan_of(const FDCAN_HandleTypeDef *can)
{
    if (can->Instance == NULL || can->Init.NominalPrescaler == 0) {
        stm32_fail("an FDCAN controller is used before HAL_FDCAN_Init");
    }
    return can->Instance;
}

__weak HAL_StatusTypeDef HAL_FDCAN_Init(FDCAN_HandleTypeDef *can)
{
    const FDCAN_InitTypeDef *init = &can->Init;
    if (can->Instance == NULL || init->NominalPrescaler == 0 ||
        init->StdFiltersNbr > FDCAN_FILTERS || init->ExtFiltersNbr > FDCAN_FILTERS) {
        return HAL_ERROR;
    }
    HAL_FDCAN_MspInit(can);
    stm32_can_close(can);
    fdcan_lists[0] = (struct fdcan_list){.count = init->StdFiltersNbr};
    fdcan_lists[1] = (struct fdcan_list){.count = init->ExtFiltersNbr};
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_FDCAN_ConfigFilter(FDCAN_HandleTypeDef *can,
                                                const FDCAN_FilterTypeDef *filter)
{
    (void)fdcan_of(can);
    if (filter->FilterIndex >= FDCAN_FILTERS) {
        return HAL_ERROR;
    }
    fdcan_lists[filter->IdType != FDCAN_STANDARD_ID].filters[filter->FilterIndex] = *filter;
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_FDCAN_ConfigGlobalFilter(FDCAN_HandleTypeDef *can, uint32_t standard,
                                                      uint32_t extended, uint32_t remote_standard,
                                                      uint32_t remote_extended)
{
    UNUSED(remote_standard);
    UNUSED(remote_extended);
    if (stm32_can_is_open(can)) {
        return HAL_ERROR;
    }
    fdcan_lists[0].unmatched = standard;
    fdcan_lists[1].unmatched = extended;
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_FDCAN_Start(FDCAN_HandleTypeDef *can)
{
    (void)fdcan_of(can);
    const FDCAN_InitTypeDef *init = &can->Init;
    const struct stm32_can_controller controller = {can, filter_by_list, notify_new, false};
    const uint32_t quantum_clocks =
        init->NominalPrescaler * (init->ClockDivider > 0 ? init->ClockDivider : 1);
    if (stm32_can_is_open(can)) {
        return HAL_ERROR;
    }
    stm32_can_open(&controller,
                   stm32_fdcan_clock_hz() /
                       (quantum_clocks * (1 + init->NominalTimeSeg1 + init->NominalTimeSeg2)));
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_FDCAN_Stop(FDCAN_HandleTypeDef *can)
{
    const bool was_open = stm32_can_is_open(can);
    stm32_can_close(can);
    return was_open ? HAL_OK : HAL_ERROR;
}

__weak HAL_StatusTypeDef HAL_FDCAN_ActivateNotification(FDCAN_HandleTypeDef *can,
                                                        uint32_t interrupts, uint32_t buffers)
{
    UNUSED(buffers);
    fdcan_of(can)->notifications |= interrupts;
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_FDCAN_AddMessageToTxFifoQ(FDCAN_HandleTypeDef *can,
                                                       const FDCAN_TxHeaderTypeDef *header,
                                                       const uint8_t *data)
{
    const bool extended = header->IdType != FDCAN_STANDARD_ID;
    struct packsim_can_frame frame = {header->Identifier & (extended ? 0x1FFFFFFFU : 0x7FFU),
                                      extended,
                                      (uint8_t)header->DataLength,
                                      {0}};
    if (header->TxFrameType != FDCAN_DATA_FRAME || header->DataLength > sizeof frame.data) {
        stm32_fail("the board's CAN port sends data frames of FDCAN_DLC_BYTES_0 to "
                   "FDCAN_DLC_BYTES_8 only");
    }
    if (frame.len > 0) {
        memcpy(frame.data, data, frame.len);
    }
    packsim_delay_us(1);
    return stm32_can_is_open(can) && stm32_can_send(&frame) >= 0 ? HAL_OK : HAL_ERROR;
}

__weak uint32_t HAL_FDCAN_GetTxFifoFreeLevel(const FDCAN_HandleTypeDef *can)
{
    UNUSED(can);
    return stm32_can_free_mailboxes();
}

__weak HAL_StatusTypeDef HAL_FDCAN_GetRxMessage(FDCAN_HandleTypeDef *can, uint32_t fifo,
                                                FDCAN_RxHeaderTypeDef *header, uint8_t *data)
{
    UNUSED(can);
    struct packsim_can_frame frame;
    uint32_t index = 0;
    if (!stm32_can_take(fifo, &frame, &index)) {
        return HAL_ERROR;
    }
    /* Despite its name, the last member is 1 for a frame that matched no filter. */
    *header = (FDCAN_RxHeaderTypeDef){frame.id,
                                      frame.extended ? FDCAN_EXTENDED_ID : FDCAN_STANDARD_ID,
                                      FDCAN_DATA_FRAME,
                                      frame.len,
                                      index,
                                      index == FDCAN_FILTERS};
    memcpy(data, frame.data, frame.len);
    return HAL_OK;
}

__weak uint32_t HAL_FDCAN_GetRxFifoFillLevel(const FDCAN_HandleTypeDef *can, uint32_t fifo)
{
    UNUSED(can);
    return stm32_can_waiting(fifo);
}

__weak void HAL_FDCAN_RxFifo0Callback(FDCAN_HandleTypeDef *can, uint32_t interrupts)
{
    UNUSED(can);
    UNUSED(interrupts);
}

__weak void HAL_FDCAN_RxFifo1Callback(FDCAN_HandleTypeDef *can, uint32_t interrupts)
{
    UNUSED(can);
    UNUSED(interrupts);
}

STM32_CALLBACK(HAL_FDCAN_MspInit, FDCAN_HandleTypeDef *)
