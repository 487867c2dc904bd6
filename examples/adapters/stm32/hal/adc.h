/* Regular conversions that software starts. A channel's and a rank's name stands for its number. */
#ifndef PACKSIM_STM32_ADC_H
#define PACKSIM_STM32_ADC_H

#include "dma.h"

#define STM32_ADC_RANKS 20

typedef struct stm32_adc {
    uint8_t ranks[STM32_ADC_RANKS]; /* the channel of each */
    uint32_t in_order; /* or a bit for each channel, where they are converted by number */
    uint32_t next_rank;
    uint32_t value;
    bool started, is_fresh;
    void *buffer; /* of a DMA transfer */
    uint32_t len, filled;
    struct stm32_alarm alarm;
} ADC_TypeDef;

extern ADC_TypeDef stm32_adcs[3];

#define ADC1 (&stm32_adcs[0])
#define ADC2 (&stm32_adcs[1])
#define ADC3 (&stm32_adcs[2])

enum {
    ADC_CHANNEL_0 = 0,
    STM32_1_TO_16(ADC_CHANNEL_),
    ADC_CHANNEL_17,
    ADC_CHANNEL_18,
    STM32_1_TO_16(ADC_REGULAR_RANK_),
    ADC_RANK_CHANNEL_NUMBER = 100,
    ADC_RANK_NONE,
    ADC_RESOLUTION_12B = 0, /* the bits that are dropped */
    ADC_RESOLUTION_10B = 2,
    ADC_RESOLUTION_8B = 4,
    ADC_RESOLUTION_6B = 6,
    ADC_SCAN_DISABLE = 0,
    ADC_SCAN_ENABLE = 1,
    ADC_SCAN_SEQ_FIXED = 1,
    ADC_SCAN_DIRECTION_FORWARD = 1,
    ADC_EOC_SINGLE_CONV = 1,
    ADC_EOC_SEQ_CONV = 2,
};

typedef struct {
    uint32_t Resolution, ScanConvMode, NbrOfConversion, EOCSelection, ContinuousConvMode,
        DiscontinuousConvMode;
    /* Ignored. */
    uint32_t ClockPrescaler, DataAlign, GainCompensation, LowPowerAutoWait, LowPowerAutoPowerOff,
        NbrOfDiscConversion, ExternalTrigConv, ExternalTrigConvEdge, DMAContinuousRequests, Overrun,
        OversamplingMode, SamplingTimeCommon1, SamplingTimeCommon2, TriggerFrequencyMode;
} ADC_InitTypeDef;

typedef struct {
    ADC_TypeDef *Instance;
    ADC_InitTypeDef Init;
    DMA_HandleTypeDef *DMA_Handle;
} ADC_HandleTypeDef;

typedef struct {
    uint32_t Channel, Rank;
    uint32_t SamplingTime, SingleDiff, OffsetNumber, Offset; /* ignored */
} ADC_ChannelConfTypeDef;

HAL_StatusTypeDef HAL_ADC_Init(ADC_HandleTypeDef *adc);
HAL_StatusTypeDef HAL_ADC_ConfigChannel(ADC_HandleTypeDef *adc,
                                        const ADC_ChannelConfTypeDef *config);

/* A sequence waits for each value to be read, so it never overruns. */
HAL_StatusTypeDef HAL_ADC_Start(ADC_HandleTypeDef *adc);
HAL_StatusTypeDef HAL_ADC_PollForConversion(ADC_HandleTypeDef *adc, uint32_t timeout_ms);
uint32_t HAL_ADC_GetValue(ADC_HandleTypeDef *adc);
/* In continuous mode these two pause for 1 ms after each sequence. */
HAL_StatusTypeDef HAL_ADC_Start_IT(ADC_HandleTypeDef *adc);
HAL_StatusTypeDef HAL_ADC_Start_DMA(ADC_HandleTypeDef *adc, uint32_t *buffer, uint32_t len);
HAL_StatusTypeDef HAL_ADC_Stop(ADC_HandleTypeDef *adc);
#define HAL_ADC_Stop_IT  HAL_ADC_Stop
#define HAL_ADC_Stop_DMA HAL_ADC_Stop

void HAL_ADC_MspInit(ADC_HandleTypeDef *handle);
void HAL_ADC_ConvCpltCallback(ADC_HandleTypeDef *handle);
void HAL_ADC_ConvHalfCpltCallback(ADC_HandleTypeDef *handle);

/* Ignored. */
typedef struct {
    uint32_t Mode;
} ADC_MultiModeTypeDef;
#define HAL_ADCEx_MultiModeConfigChannel(adc, config) stm32_ignore(config)
#define HAL_ADCEx_Calibration_Start(...)              stm32_ignore(NULL)
#define STM32_SAMPLE_TIME(cycles)                     ADC_SAMPLETIME_##cycles##CYCLES, ADC_SAMPLETIME_##cycles##CYCLES_5
/* clang-format off */
enum {
    ADC_DATAALIGN_RIGHT, ADC_SOFTWARE_START, ADC_EXTERNALTRIGCONVEDGE_NONE, ADC_MODE_INDEPENDENT,
    ADC_OVR_DATA_PRESERVED, ADC_OVR_DATA_OVERWRITTEN, ADC_SINGLE_ENDED, ADC_OFFSET_NONE,
    ADC_TRIGGER_FREQ_HIGH, ADC_SAMPLINGTIME_COMMON_1, ADC_SAMPLINGTIME_COMMON_2,
    STM32_1_TO_8(ADC_CLOCK_SYNC_PCLK_DIV), STM32_POWERS_TO_256(ADC_CLOCK_ASYNC_DIV),
    ADC_SAMPLETIME_1CYCLE_5, STM32_SAMPLE_TIME(2), STM32_SAMPLE_TIME(3), STM32_SAMPLE_TIME(4),
    STM32_SAMPLE_TIME(6), STM32_SAMPLE_TIME(7), STM32_SAMPLE_TIME(12), STM32_SAMPLE_TIME(13),
    STM32_SAMPLE_TIME(15), STM32_SAMPLE_TIME(19), STM32_SAMPLE_TIME(24), STM32_SAMPLE_TIME(28),
    STM32_SAMPLE_TIME(39), STM32_SAMPLE_TIME(41), STM32_SAMPLE_TIME(47), STM32_SAMPLE_TIME(55),
    STM32_SAMPLE_TIME(56), STM32_SAMPLE_TIME(61), STM32_SAMPLE_TIME(71), STM32_SAMPLE_TIME(79),
    STM32_SAMPLE_TIME(84), STM32_SAMPLE_TIME(92), STM32_SAMPLE_TIME(112), STM32_SAMPLE_TIME(144),
    STM32_SAMPLE_TIME(160), STM32_SAMPLE_TIME(181), STM32_SAMPLE_TIME(239), STM32_SAMPLE_TIME(247),
    STM32_SAMPLE_TIME(480), STM32_SAMPLE_TIME(601), STM32_SAMPLE_TIME(640),
};
/* clang-format on */

#endif
