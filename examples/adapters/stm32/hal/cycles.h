/* The core's cycle counter. A Cortex-M0 has none, so the F0 and G0 headers leave this out. */
#ifndef PACKSIM_STM32_CYCLES_H
#define PACKSIM_STM32_CYCLES_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    __IO uint32_t CTRL, CYCCNT;
} DWT_Type;

typedef struct {
    __IO uint32_t DEMCR;
} CoreDebug_Type;

#define DWT_CTRL_CYCCNTENA_Msk     1U
#define CoreDebug_DEMCR_TRCENA_Msk (1U << 24)

/* Each use of these names takes 1 us and brings the count up to date. It counts while both bits
 * above are set. */
DWT_Type *stm32_dwt(void);
CoreDebug_Type *stm32_core_debug(void);
#define DWT       stm32_dwt()
#define CoreDebug stm32_core_debug()

#ifdef __cplusplus
}
#endif

#endif
