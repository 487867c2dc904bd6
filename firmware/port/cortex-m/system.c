/* What the boot loader and the firmware both need: memory, the core clock, the watchdog, reset. */
#include "firmware/port/cortex-m/chip.h"

#define ACR_LATENCY 7U
#define CR_PLLON    BIT(24)
#define CR_PLLRDY   BIT(25)
#define CFGR_SW_PLL 2U
#define CFGR_SWS    (7U << 3)
#define IWDG_START  0xCCCCU
#define IWDG_UNLOCK 0x5555U
#define IWDG_FEED   0xAAAAU
#define IWDG_4_MS   5U /* the 32 kHz oscillator divided by 128 */
#define AIRCR_RESET 0x05FA0004U
/* HSI16 times 8, with the R output on and halving it. */
#define PLLCFGR_64_MHZ (2U | 8U << 8 | BIT(28) | 1U << 29)

extern const uint32_t data_image[];
extern uint32_t data_start[], data_end[], bss_start[], bss_end[];

static size_t n_words(const uint32_t *start, const uint32_t *end)
{
    return ((uintptr_t)end - (uintptr_t)start) / sizeof *start;
}

void start_memory(void)
{
    for (size_t i = 0; i < n_words(data_start, data_end); i++) {
        data_start[i] = data_image[i];
    }
    for (size_t i = 0; i < n_words(bss_start, bss_end); i++) {
        bss_start[i] = 0;
    }
}

void start_pll(void)
{
    if ((rcc.cfgr & CFGR_SWS) == CFGR_SW_PLL << 3) {
        return;
    }
    flash_controller.acr = (flash_controller.acr & ~ACR_LATENCY) | 2;
    wait_for_bits(&flash_controller.acr, ACR_LATENCY, 2);
    rcc.pllcfgr = PLLCFGR_64_MHZ;
    rcc.cr |= CR_PLLON;
    wait_for_bits(&rcc.cr, CR_PLLRDY, CR_PLLRDY);
    rcc.cfgr = CFGR_SW_PLL;
    wait_for_bits(&rcc.cfgr, CFGR_SWS, CFGR_SW_PLL << 3);
}

void hal_watchdog_start(uint32_t timeout_ms)
{
    iwdg.kr = IWDG_START;
    iwdg.kr = IWDG_UNLOCK;
    iwdg.pr = IWDG_4_MS;
    iwdg.rlr = (uint32_t)lesser((int32_t)(timeout_ms / 4), 0xFFF);
    wait_for_bits(&iwdg.sr, 7, 0);
    hal_watchdog_feed();
}

void hal_watchdog_feed(void)
{
    iwdg.kr = IWDG_FEED;
}

void hal_reset(void)
{
    __asm__ volatile("dsb" ::: "memory");
    scb.aircr = AIRCR_RESET;
    for (;;) {
    }
}
