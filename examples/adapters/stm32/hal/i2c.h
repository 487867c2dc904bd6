/* The set-up of I2C as a controller, and its transfers by interrupt and DMA. */
#ifndef PACKSIM_STM32_I2C_H
#define PACKSIM_STM32_I2C_H

#include "core.h"

typedef struct stm32_i2c_init I2C_InitTypeDef;
typedef struct stm32_i2c {
    uint32_t clock_hz; /* 0 until HAL_I2C_Init */
    bool is_shut_down;
    I2C_HandleTypeDef *busy; /* whose callback is pending */
    void (*callback)(I2C_HandleTypeDef *i2c);
    struct stm32_alarm alarm;
} I2C_TypeDef;

/* The index is the number in wires[], and 0 serves the handles that name no I2C. */
extern I2C_TypeDef stm32_i2cs[5];

#define I2C1 (&stm32_i2cs[1])
#define I2C2 (&stm32_i2cs[2])
#define I2C3 (&stm32_i2cs[3])
#define I2C4 (&stm32_i2cs[4])

/* Of these only the timeout occurs. */
enum {
    HAL_I2C_ERROR_BERR = 1,
    HAL_I2C_ERROR_ARLO = 2,
    HAL_I2C_ERROR_OVR = 8,
    HAL_I2C_ERROR_TIMEOUT = 32
};

/* Ignored. */
/* clang-format off */
enum {
    I2C_DUTYCYCLE_2, I2C_DUTYCYCLE_16_9, I2C_ADDRESSINGMODE_7BIT, I2C_DUALADDRESS_DISABLE,
    I2C_OA2_NOMASK, I2C_GENERALCALL_DISABLE, I2C_NOSTRETCH_DISABLE,
};
/* clang-format on */
#define HAL_I2CEx_ConfigAnalogFilter(i2c, filter)  stm32_ignore(i2c)
#define HAL_I2CEx_ConfigDigitalFilter(i2c, filter) stm32_ignore(i2c)
#define HAL_I2CEx_EnableFastModePlus(pins)         ((void)0)
#define __HAL_I2C_CLEAR_FLAG(i2c, flag)            UNUSED(i2c)

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c);
HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c);

/* The transfer is over when the call returns, and its callback is pending or has run. */
HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address,
                                             const uint8_t *tx, uint16_t len);
HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *rx,
                                            uint16_t len);
HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                       uint16_t reg_size, const uint8_t *tx, uint16_t len);
HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                      uint16_t reg_size, uint8_t *rx, uint16_t len);
#define HAL_I2C_Master_Transmit_DMA HAL_I2C_Master_Transmit_IT
#define HAL_I2C_Master_Receive_DMA  HAL_I2C_Master_Receive_IT
#define HAL_I2C_Mem_Write_DMA       HAL_I2C_Mem_Write_IT
#define HAL_I2C_Mem_Read_DMA        HAL_I2C_Mem_Read_IT

/* Drivers that copy Arduino's Wire name these. The bus has no other controller, so they fail the
 * case if they are called. */
HAL_StatusTypeDef HAL_I2C_Slave_Transmit_IT(I2C_HandleTypeDef *i2c, const uint8_t *tx,
                                            uint16_t len);
#define HAL_I2C_Slave_Receive_IT HAL_I2C_Slave_Transmit_IT

void HAL_I2C_MspInit(I2C_HandleTypeDef *handle);
void HAL_I2C_MspDeInit(I2C_HandleTypeDef *handle);
void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *handle);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *handle);

#endif
