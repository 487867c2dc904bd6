/* The project's pins and handles, as STM32CubeMX names them. */
#ifndef MAIN_H
#define MAIN_H

#include <stdbool.h>

#include "stm32g0xx_hal.h"

#define AFE_CS_GPIO_Port     GPIOA
#define AFE_CS_Pin           GPIO_PIN_4
#define CHARGE_GPIO_Port     GPIOB
#define CHARGE_Pin           GPIO_PIN_0
#define nDISCHARGE_GPIO_Port GPIOB
#define nDISCHARGE_Pin       GPIO_PIN_1
#define LED_GPIO_Port        GPIOC
#define LED_Pin              GPIO_PIN_13

extern SPI_HandleTypeDef hspi1;
extern I2C_HandleTypeDef hi2c1;

void App_Run(void);

/* From ltc6811.c or bq76952.c, whichever is linked. */
#define AFE_CELLS 4
bool AFE_ReadCells(int32_t millivolts[AFE_CELLS]);

#endif
