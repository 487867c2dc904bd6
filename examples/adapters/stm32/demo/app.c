/* Keeps each cell between 2.6 V and 3.65 V, without delays or hysteresis. */
#include "main.h"

#define LOW_MV    2600
#define HIGH_MV   3650
#define PERIOD_MS 100

static uint32_t last_blink;

void App_Run(void)
{
    HAL_GPIO_WritePin(AFE_CS_GPIO_Port, AFE_CS_Pin, GPIO_PIN_SET);
    for (;;) {
        int32_t millivolts[AFE_CELLS] = {0};
        bool may_charge = AFE_ReadCells(millivolts);
        bool may_discharge = may_charge;
        for (int i = 0; i < AFE_CELLS; i++) {
            may_charge = may_charge && millivolts[i] < HIGH_MV;
            may_discharge = may_discharge && millivolts[i] > LOW_MV;
        }
        HAL_GPIO_WritePin(CHARGE_GPIO_Port, CHARGE_Pin, may_charge ? GPIO_PIN_SET : GPIO_PIN_RESET);
        HAL_GPIO_WritePin(nDISCHARGE_GPIO_Port, nDISCHARGE_Pin,
                          may_discharge ? GPIO_PIN_RESET : GPIO_PIN_SET);
        if (HAL_GetTick() - last_blink >= 1000) {
            last_blink += 1000;
            HAL_GPIO_TogglePin(LED_GPIO_Port, LED_Pin);
        }
        HAL_Delay(PERIOD_MS);
    }
}
