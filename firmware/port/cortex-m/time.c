/* Milliseconds from SysTick, microseconds from TIM2, seconds from the RTC, and Stop mode. */
#include "firmware/port/cortex-m/chip.h"
#include "firmware/storage/calendar.h"

#define APBENR1_TIM2 BIT(0)
#define APBENR1_RTC  BIT(10)
#define APBENR1_PWR  BIT(28)
#define BDCR_RTC_LSE (BIT(0) | 1U << 8 | BIT(15))
#define PWR_STOP_1   1U
#define PWR_BACKUP   BIT(8)
#define SYSTICK_ON   7U
#define SCR_DEEP     BIT(2)

#define RTC_CR_DIRECT     BIT(5) /* reads bypass the shadow registers, which Stop leaves stale */
#define RTC_CR_WAKEUP     (BIT(10) | BIT(14))
#define RTC_ICSR_WRITABLE BIT(2)
#define RTC_SCR_WAKEUP    BIT(2)
#define RTC_WAKEUP_HZ     2048U
/* The watchdog cannot be paused, so a sleep is a row of naps that feed it and look at the pins. */
#define NAP_MS 50U

static volatile uint32_t millis;

void on_systick(void)
{
    millis++;
}

void on_rtc(void)
{
    rtc.scr = RTC_SCR_WAKEUP;
    millis += NAP_MS;
}

void start_time(void)
{
    enable_clocks(&rcc.apbenr1, APBENR1_TIM2 | APBENR1_RTC | APBENR1_PWR);
    tim2.psc = CORE_HZ / 1000000 - 1;
    tim2.egr = 1;
    tim2.cr1 = 1;
    systick.rvr = CORE_HZ / 1000 - 1;
    systick.cvr = 0;
    systick.csr = SYSTICK_ON;

    pwr_cr1 |= PWR_BACKUP | PWR_STOP_1;
    wait_for_bits(&pwr_cr1, PWR_BACKUP, PWR_BACKUP);
    rcc.bdcr |= BDCR_RTC_LSE;
    rtc.wpr = 0xCA;
    rtc.wpr = 0x53;
    rtc.cr = RTC_CR_DIRECT;
    rtc.scr = RTC_SCR_WAKEUP;
    nvic_iser = BIT(IRQ_RTC);
}

uint32_t hal_millis(void)
{
    return millis;
}

void hal_delay_us(uint32_t duration_us)
{
    for (const uint32_t start = tim2.cnt; tim2.cnt - start <= duration_us;) {
    }
}

/* Dozes from tick to tick, and spins only for the part of a millisecond that is left. */
void hal_delay_ms(uint32_t duration_ms)
{
    const uint32_t start = tim2.cnt;
    const uint32_t duration_us = 1000 * duration_ms;
    for (uint32_t spent_us = 0; spent_us <= duration_us; spent_us = tim2.cnt - start) {
        if (duration_us - spent_us > 1000) {
            __asm__ volatile("wfi");
        }
    }
}

static uint8_t from_bcd(uint32_t digits)
{
    return (uint8_t)(digits / 16 * 10 + digits % 16);
}

/* The calendar runs from its reset date of 2000-01-01 and is never set. */
static uint32_t seconds_powered(void)
{
    uint32_t time = 0;
    uint32_t day = 0;
    do {
        time = rtc.tr;
        day = rtc.dr;
    } while (time != rtc.tr || day != rtc.dr);
    const struct date date = {
        (uint16_t)(2000 + from_bcd(day >> 16 & 0xFF)),
        from_bcd(day >> 8 & 0x1F),
        from_bcd(day & 0x3F),
        from_bcd(time >> 16 & 0x3F),
        from_bcd(time >> 8 & 0x7F),
        from_bcd(time & 0x7F),
    };
    uint32_t seconds = 0;
    return date_to_seconds(&date, &seconds) ? seconds - CLOCK_SET_FROM : 0;
}

uint32_t hal_rtc_read(void)
{
    return seconds_powered() + tamp_bkp0r;
}

void hal_rtc_write(uint32_t seconds)
{
    tamp_bkp0r = seconds - seconds_powered();
}

static uint32_t present_sources(bool switch_before)
{
    return (hal_input_read(HAL_BUTTON) ? HAL_WAKE_BUTTON : 0U) |
           (hal_input_read(HAL_SWITCH) != switch_before ? HAL_WAKE_SWITCH : 0U) |
           (hal_input_read(HAL_CHARGER) ? HAL_WAKE_CHARGER : 0U);
}

uint32_t hal_sleep(uint32_t sources, uint32_t timeout_ms)
{
    const bool switch_before = hal_input_read(HAL_SWITCH);
    const uint32_t start_ms = millis;
    systick.csr = 0;
    wait_for_bits(&rtc.icsr, RTC_ICSR_WRITABLE, RTC_ICSR_WRITABLE);
    rtc.wutr = RTC_WAKEUP_HZ * NAP_MS / 1000 - 1;
    rtc.cr = RTC_CR_DIRECT | RTC_CR_WAKEUP;
    scb.scr = SCR_DEEP;
    uint32_t woken = sources & present_sources(switch_before);
    while (woken == 0 && (timeout_ms == 0 || millis - start_ms < timeout_ms)) {
        hal_watchdog_feed();
        __asm__ volatile("dsb\n wfi" ::: "memory");
        woken = sources & present_sources(switch_before);
    }
    scb.scr = 0;
    rtc.cr = RTC_CR_DIRECT;
    start_pll();
    systick.csr = SYSTICK_ON;
    return woken;
}
