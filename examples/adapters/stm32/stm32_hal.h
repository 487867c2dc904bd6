/* The blocking calls of the STM32 HAL that an AFE's driver uses, served by packsim. A family's
 * header, such as stm32g0xx_hal.h, adds their set-up and the other peripherals. */
#ifndef PACKSIM_STM32_HAL_H
#define PACKSIM_STM32_HAL_H

#include <packsim.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;

#define HAL_MAX_DELAY 0xFFFFFFFFU
#define UNUSED(x)     ((void)(x))

#define __IO   volatile
#define __weak __attribute__((weak))

void stm32_set_primask(bool masked);
#define __disable_irq() stm32_set_primask(true)
#define __enable_irq()  stm32_set_primask(false)

HAL_StatusTypeDef HAL_Init(void);
uint32_t HAL_GetTick(void);
/* Like ST's, it waits for one tick more than it is asked to, and for ever if no tick can
 * come. */
void HAL_Delay(uint32_t delay_ms);
__attribute__((noreturn)) void NVIC_SystemReset(void);

/* A port is only a name here: it has no registers. */
typedef struct {
    uint8_t unused;
} GPIO_TypeDef;

extern GPIO_TypeDef stm32_ports[8];

#define GPIOA (&stm32_ports[0])
#define GPIOB (&stm32_ports[1])
#define GPIOC (&stm32_ports[2])
#define GPIOD (&stm32_ports[3])
#define GPIOE (&stm32_ports[4])
#define GPIOF (&stm32_ports[5])
#define GPIOG (&stm32_ports[6])
#define GPIOH (&stm32_ports[7])

#define GPIO_PIN_0  ((uint16_t)0x0001)
#define GPIO_PIN_1  ((uint16_t)0x0002)
#define GPIO_PIN_2  ((uint16_t)0x0004)
#define GPIO_PIN_3  ((uint16_t)0x0008)
#define GPIO_PIN_4  ((uint16_t)0x0010)
#define GPIO_PIN_5  ((uint16_t)0x0020)
#define GPIO_PIN_6  ((uint16_t)0x0040)
#define GPIO_PIN_7  ((uint16_t)0x0080)
#define GPIO_PIN_8  ((uint16_t)0x0100)
#define GPIO_PIN_9  ((uint16_t)0x0200)
#define GPIO_PIN_10 ((uint16_t)0x0400)
#define GPIO_PIN_11 ((uint16_t)0x0800)
#define GPIO_PIN_12 ((uint16_t)0x1000)
#define GPIO_PIN_13 ((uint16_t)0x2000)
#define GPIO_PIN_14 ((uint16_t)0x4000)
#define GPIO_PIN_15 ((uint16_t)0x8000)

/* A pin's number in wires[]: STM32_PIN('A', 4) is PA4. */
#define STM32_PIN(port, pin) (16U * (unsigned)((port) - 'A') + (pin))

typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state);
GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef *port, uint16_t pins);
void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins);

struct stm32_dma_handle;

typedef enum {
    HAL_SPI_STATE_RESET,
    HAL_SPI_STATE_READY,
    HAL_SPI_STATE_BUSY,
    HAL_SPI_STATE_BUSY_TX,
    HAL_SPI_STATE_BUSY_RX,
    HAL_SPI_STATE_BUSY_TX_RX,
} HAL_SPI_StateTypeDef;

struct stm32_spi_init {
    uint32_t BaudRatePrescaler, DataSize, CRCCalculation, CRCPolynomial, CRCLength, CLKPolarity,
        CLKPhase, Mode;
    /* Ignored. */
    uint32_t Direction, NSS, FirstBit, TIMode, NSSPMode;
};

/* Unless wires[] says otherwise, a handle leads to the AFE and needs no HAL_SPI_Init. */
typedef struct {
    uint32_t ErrorCode;
    struct stm32_spi *Instance;
    struct stm32_spi_init Init;
    __IO HAL_SPI_StateTypeDef State;
    struct stm32_dma_handle *hdmatx, *hdmarx;
} SPI_HandleTypeDef;

HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef *spi, const uint8_t *tx, uint16_t len,
                                   uint32_t timeout_ms);
/* Like ST's on a full-duplex master, it sends what the buffer held. */
HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef *spi, uint8_t *rx, uint16_t len,
                                  uint32_t timeout_ms);
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef *spi, const uint8_t *tx, uint8_t *rx,
                                          uint16_t len, uint32_t timeout_ms);

typedef enum {
    HAL_I2C_STATE_RESET = 0,
    HAL_I2C_STATE_READY = 0x20,
    HAL_I2C_STATE_BUSY_TX = 0x21,
    HAL_I2C_STATE_BUSY_RX = 0x22,
    HAL_I2C_STATE_BUSY = 0x24,
} HAL_I2C_StateTypeDef;

struct stm32_i2c_init {
    uint32_t ClockSpeed, Timing; /* a family has one of the two */
    /* Ignored. */
    uint32_t DutyCycle, OwnAddress1, AddressingMode, DualAddressMode, OwnAddress2, OwnAddress2Masks,
        GeneralCallMode, NoStretchMode;
};

typedef struct {
    uint32_t ErrorCode;
    struct stm32_i2c *Instance;
    struct stm32_i2c_init Init;
    __IO HAL_I2C_StateTypeDef State;
    struct stm32_dma_handle *hdmatx, *hdmarx;
} I2C_HandleTypeDef;

#define HAL_I2C_ERROR_NONE    0U
#define HAL_I2C_ERROR_AF      4U
#define I2C_MEMADD_SIZE_8BIT  1U
#define I2C_MEMADD_SIZE_16BIT 2U

/* An address is the 7-bit one shifted left. */
HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address,
                                          const uint8_t *tx, uint16_t len, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *rx,
                                         uint16_t len, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                    uint16_t reg_size, const uint8_t *tx, uint16_t len,
                                    uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t reg,
                                   uint16_t reg_size, uint8_t *rx, uint16_t len,
                                   uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout_ms);
uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c);

/* A bus is busy from an _IT or _DMA call until its callback. Each of these takes 1 us. */
HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef *spi);
HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c);

#ifdef __cplusplus
}
#endif

#endif
