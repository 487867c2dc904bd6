#include "internal.h"

#define ADC_PAUSE_US 1000U

ADC_TypeDef stm32_adcs[3];

static ADC_TypeDef *adc_of(const ADC_HandleTypeDef *adc)
{
    if (adc->Instance == NULL) {
        stm32_fail("an ADC is used before HAL_ADC_Init");
    }
    return adc->Instance;
}

__weak HAL_StatusTypeDef HAL_ADC_Init(ADC_HandleTypeDef *adc)
{
    if (adc->Instance == NULL) {
        return HAL_ERROR;
    }
    HAL_ADC_MspInit(adc);
    return HAL_ADC_Stop(adc);
}

__weak HAL_StatusTypeDef HAL_ADC_ConfigChannel(ADC_HandleTypeDef *adc,
                                               const ADC_ChannelConfTypeDef *config)
{
    ADC_TypeDef *unit = adc_of(adc);
    if (config->Channel > ADC_CHANNEL_18) {
        return HAL_ERROR;
    }
    if (config->Rank >= ADC_REGULAR_RANK_1 && config->Rank <= ADC_REGULAR_RANK_16) {
        unit->ranks[config->Rank - 1] = (uint8_t)config->Channel;
        return HAL_OK;
    }
    unit->in_order &= ~(1U << config->Channel);
    unit->in_order |= config->Rank != ADC_RANK_NONE ? 1U << config->Channel : 0;
    for (uint32_t left = unit->in_order, rank = 0; left != 0; left &= left - 1) {
        unit->ranks[rank++] = (uint8_t)__builtin_ctz(left);
    }
    return HAL_OK;
}

static uint32_t sequence_len(const ADC_HandleTypeDef *adc)
{
    const uint32_t n_ranks =
        adc->Init.ScanConvMode != ADC_SCAN_DISABLE ? adc->Init.NbrOfConversion : 1;
    if (adc->Instance->in_order != 0) {
        return (uint32_t)__builtin_popcount(adc->Instance->in_order);
    }
    return n_ranks >= 1 && n_ranks <= STM32_ADC_RANKS ? n_ranks : 1;
}

static void convert_one(ADC_HandleTypeDef *adc)
{
    ADC_TypeDef *unit = adc->Instance;
    const uint32_t rank = unit->next_rank % sequence_len(adc);
    const uint32_t counts = wire_read_adc_channel(unit->ranks[rank]);
    unit->value = counts >> (adc->Init.Resolution & ADC_RESOLUTION_6B);
    unit->is_fresh = true;
    unit->next_rank = (rank + 1) % sequence_len(adc);
    if (adc->Init.ContinuousConvMode == DISABLE) {
        unit->started = unit->next_rank != 0 && adc->Init.DiscontinuousConvMode == DISABLE;
    }
}

/* Up to the event that the firmware waits for: one conversion's end, or the sequence's. */
static void convert(ADC_HandleTypeDef *adc)
{
    do {
        convert_one(adc);
    } while (adc->Init.EOCSelection == ADC_EOC_SEQ_CONV && adc->Instance->started &&
             adc->Instance->next_rank != 0);
}

static void begin_sequence(ADC_HandleTypeDef *adc)
{
    ADC_TypeDef *unit = adc_of(adc);
    unit->started = true;
    unit->next_rank = adc->Init.DiscontinuousConvMode == DISABLE ? 0 : unit->next_rank;
}

__weak HAL_StatusTypeDef HAL_ADC_Start(ADC_HandleTypeDef *adc)
{
    begin_sequence(adc);
    convert(adc);
    return HAL_OK;
}

/* A single channel that is converted continuously always has a newer value. */
static bool runs_free(const ADC_HandleTypeDef *adc)
{
    return adc_of(adc)->started && adc->Init.ContinuousConvMode != DISABLE &&
           sequence_len(adc) == 1;
}

__weak HAL_StatusTypeDef HAL_ADC_PollForConversion(ADC_HandleTypeDef *adc, uint32_t timeout_ms)
{
    ADC_TypeDef *unit = adc_of(adc);
    if (!unit->is_fresh && !unit->started) {
        packsim_delay_ms(timeout_ms);
        return HAL_TIMEOUT;
    }
    if (!unit->is_fresh) {
        convert(adc);
    }
    unit->is_fresh = false;
    return HAL_OK;
}

__weak uint32_t HAL_ADC_GetValue(ADC_HandleTypeDef *adc)
{
    if (runs_free(adc)) {
        convert_one(adc);
    } else {
        packsim_delay_us(1);
    }
    adc->Instance->is_fresh = false;
    return adc->Instance->value;
}

static void go_on_converting(ADC_HandleTypeDef *adc, packsim_handler handler)
{
    ADC_TypeDef *unit = adc->Instance;
    if (unit->started) {
        stm32_alarm_set(&unit->alarm, unit->next_rank == 0 ? ADC_PAUSE_US : 0, handler, adc);
    }
}

static void on_conversion(void *context)
{
    ADC_HandleTypeDef *adc = (ADC_HandleTypeDef *)context;
    convert(adc);
    go_on_converting(adc, on_conversion);
    HAL_ADC_ConvCpltCallback(adc);
}

__weak HAL_StatusTypeDef HAL_ADC_Start_IT(ADC_HandleTypeDef *adc)
{
    begin_sequence(adc);
    stm32_alarm_set(&adc->Instance->alarm, 0, on_conversion, adc);
    return HAL_OK;
}

static void on_dma_conversion(void *context)
{
    ADC_HandleTypeDef *adc = (ADC_HandleTypeDef *)context;
    ADC_TypeDef *unit = adc->Instance;
    const size_t width = (size_t)1 << adc->DMA_Handle->Init.MemDataAlignment;
    convert_one(adc);
    memcpy((uint8_t *)unit->buffer + width * unit->filled, &unit->value, width);
    const uint32_t filled = ++unit->filled;
    if (filled == unit->len) {
        unit->filled = 0;
        unit->started = unit->started && adc->DMA_Handle->Init.Mode == DMA_CIRCULAR;
    }
    go_on_converting(adc, on_dma_conversion);
    if (filled == unit->len) {
        HAL_ADC_ConvCpltCallback(adc);
    } else if (filled == unit->len / 2) {
        HAL_ADC_ConvHalfCpltCallback(adc);
    }
}

__weak HAL_StatusTypeDef HAL_ADC_Start_DMA(ADC_HandleTypeDef *adc, uint32_t *buffer, uint32_t len)
{
    ADC_TypeDef *unit = adc_of(adc);
    if (adc->DMA_Handle == NULL) {
        stm32_fail("HAL_ADC_Start_DMA needs the width of its DMA channel; build the file that has "
                   "HAL_ADC_MspInit and its __HAL_LINKDMA");
    }
    if (buffer == NULL || len == 0 ||
        adc->DMA_Handle->Init.MemDataAlignment > DMA_MDATAALIGN_WORD) {
        return HAL_ERROR;
    }
    begin_sequence(adc);
    unit->buffer = buffer;
    unit->len = len;
    unit->filled = 0;
    stm32_alarm_set(&unit->alarm, 0, on_dma_conversion, adc);
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_ADC_Stop(ADC_HandleTypeDef *adc)
{
    ADC_TypeDef *unit = adc_of(adc);
    unit->started = false;
    unit->is_fresh = false;
    unit->next_rank = 0;
    stm32_alarm_clear(&unit->alarm);
    return HAL_OK;
}

STM32_CALLBACK(HAL_ADC_MspInit, ADC_HandleTypeDef *)
STM32_CALLBACK(HAL_ADC_ConvCpltCallback, ADC_HandleTypeDef *)
STM32_CALLBACK(HAL_ADC_ConvHalfCpltCallback, ADC_HandleTypeDef *)
