#include "internal.h"

#define MSI_AT_RESET_HZ 4000000U

bool stm32_reset_flags_cleared;

/* A divider of 0 has not been set, and does not divide. */
static struct {
    uint32_t hsi_divider, hse_divider, msi_hz;
    RCC_PLLInitTypeDef pll;
    uint32_t system_source, ahb_divider, apb_dividers[2];
    uint32_t i2c_sources[4], fdcan_source;
} tree = {.msi_hz = MSI_AT_RESET_HZ};

static uint32_t divided(uint32_t hz, uint32_t divider)
{
    return divider > 0 ? hz / divider : hz;
}

static uint32_t crystal_hz(void)
{
    static bool warned;
    const uint32_t usual_hz = stm32_family()->usual_crystal_hz;
    if (stm32_part.crystal_hz == 0 && !warned) {
        warned = true;
        stm32_warn("the crystal is taken to be %u MHz; build with -DHSE_VALUE=HZ",
                   (unsigned)(usual_hz / 1000000));
    }
    return stm32_part.crystal_hz != 0 ? stm32_part.crystal_hz : usual_hz;
}

static uint32_t source_hz(uint32_t source);

static uint32_t pll_hz(bool q_output)
{
    const RCC_PLLInitTypeDef *pll = &tree.pll;
    if (pll->PLLState != RCC_PLL_ON || pll->PLLSource < STM32_CLOCK_HSI ||
        pll->PLLSource > STM32_CLOCK_MSI) {
        return 0;
    }
    const enum stm32_pll kind = stm32_family()->pll;
    const uint64_t input_hz = source_hz(pll->PLLSource);
    if (kind == STM32_PLL_P || kind == STM32_PLL_R) {
        const uint32_t main_divider = kind == STM32_PLL_P ? pll->PLLP : pll->PLLR;
        const uint32_t divider = pll->PLLM * (q_output ? pll->PLLQ : main_divider);
        return divider > 0 ? (uint32_t)(input_hz * pll->PLLN / divider) : 0;
    }
    const uint32_t divider = kind == STM32_PLL_HSE_PREDIV ? tree.hse_divider : pll->PREDIV;
    const bool halved = pll->PLLSource == STM32_CLOCK_HSI && kind != STM32_PLL_PREDIV;
    return divided((uint32_t)(input_hz * pll->PLLMUL), halved ? 2 : divider);
}

static uint32_t source_hz(uint32_t source)
{
    switch (source) {
    case STM32_CLOCK_HSI:
        return stm32_family()->hsi_hz;
    case STM32_CLOCK_HSE:
        return crystal_hz();
    case STM32_CLOCK_MSI:
        return tree.msi_hz;
    case STM32_CLOCK_PLL:
    case STM32_CLOCK_PLL_Q:
        return pll_hz(source == STM32_CLOCK_PLL_Q);
    case STM32_CLOCK_SYSTEM:
        return HAL_RCC_GetSysClockFreq();
    default:
        return HAL_RCC_GetPCLK1Freq();
    }
}

/* Older generated code leaves the members that it does not name uninitialised. */
static void take_if(uint32_t *setting, uint32_t named, const uint32_t *value)
{
    if (named != 0) {
        *setting = *value;
    }
}

__weak HAL_StatusTypeDef HAL_RCC_OscConfig(const RCC_OscInitTypeDef *init)
{
    const uint32_t types = init->OscillatorType;
    take_if(&tree.hse_divider, types & RCC_OSCILLATORTYPE_HSE, &init->HSEPredivValue);
    take_if(&tree.msi_hz, types & RCC_OSCILLATORTYPE_MSI, &init->MSIClockRange);
    if (stm32_has(STM32_DIVIDES_HSI)) {
        take_if(&tree.hsi_divider, types & RCC_OSCILLATORTYPE_HSI, &init->HSIDiv);
    }
    if (init->PLL.PLLState != RCC_PLL_NONE) {
        tree.pll = init->PLL;
    }
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef *init, uint32_t flash_latency)
{
    UNUSED(flash_latency);
    const uint32_t types = init->ClockType;
    if ((types & RCC_CLOCKTYPE_SYSCLK) != 0 &&
        (init->SYSCLKSource > STM32_CLOCK_PLL || source_hz(init->SYSCLKSource) == 0)) {
        return HAL_ERROR;
    }
    stm32_cycles_settle();
    take_if(&tree.system_source, types & RCC_CLOCKTYPE_SYSCLK, &init->SYSCLKSource);
    take_if(&tree.ahb_divider, types & RCC_CLOCKTYPE_HCLK, &init->AHBCLKDivider);
    take_if(&tree.apb_dividers[0], types & RCC_CLOCKTYPE_PCLK1, &init->APB1CLKDivider);
    take_if(&tree.apb_dividers[1], types & RCC_CLOCKTYPE_PCLK2, &init->APB2CLKDivider);
    stm32_systick_start();
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_RCCEx_PeriphCLKConfig(const RCC_PeriphCLKInitTypeDef *init)
{
    const uint32_t named = init->PeriphClockSelection;
    take_if(&tree.i2c_sources[0], named & RCC_PERIPHCLK_I2C1, &init->I2c1ClockSelection);
    take_if(&tree.i2c_sources[1], named & RCC_PERIPHCLK_I2C2, &init->I2c2ClockSelection);
    take_if(&tree.i2c_sources[2], named & RCC_PERIPHCLK_I2C3, &init->I2c3ClockSelection);
    take_if(&tree.i2c_sources[3], named & RCC_PERIPHCLK_I2C4, &init->I2c4ClockSelection);
    take_if(&tree.fdcan_source, named & RCC_PERIPHCLK_FDCAN, &init->FdcanClockSelection);
    return HAL_OK;
}

bool stm32_runs_on_reset_clock(void)
{
    return tree.system_source == STM32_CLOCK_UNSET;
}

static uint32_t source_or(uint32_t source, enum stm32_trait trait, uint32_t with, uint32_t without)
{
    if (source != STM32_CLOCK_UNSET) {
        return source;
    }
    return stm32_has(trait) ? with : without;
}

__weak uint32_t HAL_RCC_GetSysClockFreq(void)
{
    const uint32_t source =
        source_or(tree.system_source, STM32_STARTS_ON_MSI, STM32_CLOCK_MSI, STM32_CLOCK_HSI);
    return divided(source_hz(source), source == STM32_CLOCK_HSI ? tree.hsi_divider : 1);
}

__weak uint32_t HAL_RCC_GetHCLKFreq(void)
{
    return divided(HAL_RCC_GetSysClockFreq(), tree.ahb_divider);
}

static uint32_t apb_divider(bool apb2)
{
    return tree.apb_dividers[apb2 && !stm32_has(STM32_ONE_APB)];
}

__weak uint32_t HAL_RCC_GetPCLK1Freq(void)
{
    return divided(HAL_RCC_GetHCLKFreq(), apb_divider(false));
}

__weak uint32_t HAL_RCC_GetPCLK2Freq(void)
{
    return divided(HAL_RCC_GetHCLKFreq(), apb_divider(true));
}

/* Timers run at twice their bus's clock wherever that is divided. */
uint32_t stm32_timer_clock_hz(bool on_apb2)
{
    return divided(HAL_RCC_GetHCLKFreq(), apb_divider(on_apb2) / 2);
}

/* An STM32F0's second I2C has no choice of clock. */
uint32_t stm32_i2c_clock_hz(unsigned index)
{
    const uint32_t older =
        index > 0 && stm32_has(STM32_ONE_APB) ? STM32_CLOCK_APB1 : STM32_CLOCK_HSI;
    return source_hz(source_or(tree.i2c_sources[index], STM32_I2C_ON_HSI, older, STM32_CLOCK_APB1));
}

uint32_t stm32_fdcan_clock_hz(void)
{
    return source_hz(
        source_or(tree.fdcan_source, STM32_FDCAN_ON_HSE, STM32_CLOCK_HSE, STM32_CLOCK_APB1));
}
