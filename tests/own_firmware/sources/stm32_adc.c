/* Channel 5 has an NTC at half scale, and channel 3 nothing. Readings are told in sixteenths. */
#include "cube.h"

const struct wire wires[] = {{WIRE_ADC_CHANNEL, 5, 3}, {WIRE_END, 0, 0}};

static ADC_HandleTypeDef adc = {.Instance = ADC1,
                                .Init = {.ScanConvMode = ADC_SCAN_ENABLE, .NbrOfConversion = 2}};
static DMA_HandleTypeDef dma = {
    DMA1_Channel1, {.Mode = DMA_CIRCULAR, .MemDataAlignment = DMA_MDATAALIGN_HALFWORD}, NULL};
static volatile unsigned n_halves, n_wholes;

void HAL_ADC_MspInit(ADC_HandleTypeDef *handle)
{
    __HAL_LINKDMA(handle, DMA_Handle, dma);
}

void HAL_ADC_ConvHalfCpltCallback(ADC_HandleTypeDef *handle)
{
    n_halves += handle == &adc;
}

void HAL_ADC_ConvCpltCallback(ADC_HandleTypeDef *handle)
{
    n_wholes += handle == &adc;
}

static unsigned sixteenths(uint32_t counts)
{
    return (counts + 128) / 256;
}

static void add_channel(uint32_t channel, uint32_t rank)
{
    HAL_ADC_ConfigChannel(&adc, &(ADC_ChannelConfTypeDef){.Channel = channel, .Rank = rank});
}

static void poll_sequence(void)
{
    HAL_ADC_Start(&adc);
    HAL_ADC_PollForConversion(&adc, 10);
    const uint32_t first = HAL_ADC_GetValue(&adc);
    HAL_ADC_PollForConversion(&adc, 10);
    const uint32_t second = HAL_ADC_GetValue(&adc);
    say("%u %u then %d", sixteenths(first), sixteenths(second), HAL_ADC_PollForConversion(&adc, 1));
}

int main(void)
{
    static _Alignas(uint32_t) uint16_t samples[5];
    HAL_Init();
    HAL_ADC_Init(&adc);
    add_channel(ADC_CHANNEL_5, ADC_REGULAR_RANK_1);
    add_channel(ADC_CHANNEL_3, ADC_REGULAR_RANK_2);
    poll_sequence();

    adc.Init.ContinuousConvMode = ENABLE;
    HAL_ADC_Start_DMA(&adc, (uint32_t *)samples, 4);
    packsim_delay_us(4500);
    HAL_ADC_Stop_DMA(&adc);
    HAL_Delay(5);
    say("%u %u %u %u %u, %u halves, %u wholes", sixteenths(samples[0]), sixteenths(samples[1]),
        sixteenths(samples[2]), sixteenths(samples[3]), samples[4], n_halves, n_wholes);

    adc.Init.ContinuousConvMode = DISABLE;
    adc.Init.Resolution = ADC_RESOLUTION_10B;
    add_channel(ADC_CHANNEL_5, ADC_RANK_CHANNEL_NUMBER);
    add_channel(ADC_CHANNEL_3, ADC_RANK_CHANNEL_NUMBER);
    poll_sequence();
    HAL_ADC_Start_IT(&adc);
    HAL_Delay(5);
    say("%u wholes", n_wholes);
    rest();
}

STM32_FIRMWARE(main);
