#include "internal.h"

__weak HAL_StatusTypeDef HAL_IWDG_Init(IWDG_HandleTypeDef *iwdg)
{
    const uint32_t prescaler = iwdg->Init.Prescaler > 4 ? iwdg->Init.Prescaler : 4;
    const uint32_t reload = iwdg->Init.Reload & 0xFFF;
    const uint32_t timeout_ms = prescaler * (reload + 1) * 1000 / stm32_family()->lsi_hz;
    if (iwdg->Init.Window != 0 && iwdg->Init.Window < reload) {
        packsim_warn(
            "the watchdog has no window here, so a refresh that comes early resets nothing");
    }
    packsim_watchdog_start(timeout_ms > 0 ? timeout_ms : 1);
    return HAL_OK;
}

__weak HAL_StatusTypeDef HAL_IWDG_Refresh(IWDG_HandleTypeDef *iwdg)
{
    UNUSED(iwdg);
    packsim_watchdog_feed();
    return HAL_OK;
}
