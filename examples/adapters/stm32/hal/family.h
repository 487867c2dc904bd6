/* Tells the adapter, which is compiled once for all, which family the firmware is for. */
#ifndef PACKSIM_STM32_FAMILY_H
#define PACKSIM_STM32_FAMILY_H

#include <stdint.h>

enum stm32_family_id {
    STM32_FAMILY_F0_SMALL,
    STM32_FAMILY_F0_SMALL_USB,
    STM32_FAMILY_F0_LARGE,
    STM32_FAMILY_F1_SMALL,
    STM32_FAMILY_F1_LARGE,
    STM32_FAMILY_F3_SMALL,
    STM32_FAMILY_F3_LARGE,
    STM32_FAMILY_F4,
    STM32_FAMILY_G0,
    STM32_FAMILY_G4,
    STM32_FAMILY_L4,
    STM32_FAMILY_WB,
};

struct stm32_part {
    enum stm32_family_id family;
    uint32_t crystal_hz; /* 0 if the build does not say */
};

/* Every file that includes a family's header defines it, and the linker keeps one. */
extern const struct stm32_part stm32_part __attribute__((weak));

#ifdef HSE_VALUE
#define STM32_FAMILY(id) const struct stm32_part stm32_part = {id, HSE_VALUE}
#else
#define STM32_FAMILY(id) const struct stm32_part stm32_part = {id, 0}
#endif

#endif
