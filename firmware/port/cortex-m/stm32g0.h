/* The registers of the STM32G0B1 that this port uses, after ST's RM0444. The linker places them. */
#ifndef FIRMWARE_PORT_CORTEX_M_STM32G0_H
#define FIRMWARE_PORT_CORTEX_M_STM32G0_H

#include <stddef.h>
#include <stdint.h>

#include "firmware/core/bits.h"

#define CORE_HZ 64000000U

struct rcc {
    uint32_t cr, icscr, cfgr, pllcfgr, unused0[9];
    uint32_t iopenr, ahbenr, apbenr1, apbenr2, unused1[6];
    uint32_t bdcr, csr;
};
_Static_assert(offsetof(struct rcc, iopenr) == 0x34 && offsetof(struct rcc, csr) == 0x60, "RCC");

struct flash_controller {
    uint32_t acr, unused, keyr, optkeyr, sr, cr, eccr[2];
};

struct gpio {
    uint32_t moder, otyper, ospeedr, pupdr, idr, odr, bsrr, lckr, afr[2], unused[246];
};
_Static_assert(sizeof(struct gpio) == 0x400, "the ports follow each other");

struct spi {
    uint32_t cr1, cr2, sr;
    uint8_t dr; /* a wider access would move two frames */
};

struct usart {
    uint32_t cr1, cr2, cr3, brr, gtpr, rtor, rqr, isr, icr, rdr, tdr, presc;
};

struct adc {
    uint32_t isr, ier, cr, cfgr1, cfgr2, smpr, unused0[4], chselr, unused1[5], dr;
};
_Static_assert(offsetof(struct adc, chselr) == 0x28 && offsetof(struct adc, dr) == 0x40, "ADC");

struct general_timer {
    uint32_t cr1, unused0[4], egr, unused1[3], cnt, psc;
};
_Static_assert(offsetof(struct general_timer, psc) == 0x28, "TIM2");

struct rtc {
    uint32_t tr, dr, ssr, icsr, prer, wutr, cr, unused0[2], wpr, unused1[13], scr;
};
_Static_assert(offsetof(struct rtc, wpr) == 0x24 && offsetof(struct rtc, scr) == 0x5C, "RTC");

struct iwdg {
    uint32_t kr, pr, rlr, sr;
};

struct systick {
    uint32_t csr, rvr, cvr;
};

struct scb {
    uint32_t cpuid, icsr, vtor, aircr, scr;
};

enum { IRQ_RTC = 2, IRQ_USART1 = 27, N_IRQS = 32 };

extern volatile struct rcc rcc;
extern volatile struct flash_controller flash_controller;
extern volatile struct gpio gpio[4];
extern volatile struct spi spi1;
extern volatile struct usart usart1;
extern volatile struct adc adc;
extern volatile struct general_timer tim2;
extern volatile struct rtc rtc;
extern volatile struct iwdg iwdg;
extern volatile struct systick systick;
extern volatile struct scb scb;
extern volatile uint32_t pwr_cr1, tamp_bkp0r, nvic_iser;

/* A peripheral may be touched two cycles after its clock starts; reading back takes that long. */
static inline void enable_clocks(volatile uint32_t *enables, uint32_t mask)
{
    *enables |= mask;
    (void)*enables;
}

static inline void wait_for_bits(const volatile uint32_t *reg, uint32_t mask, uint32_t wanted)
{
    while ((*reg & mask) != wanted) {
    }
}

#endif
