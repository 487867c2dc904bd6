/* The usual ways to wait for microseconds with the core's registers, at 64 MHz. */
#include "cube.h"

const struct wire wires[] = {{WIRE_END, 0, 0}};

static volatile unsigned n_ticks;

void SysTick_Handler(void)
{
    n_ticks++;
}

static void wait_for_cycles(void)
{
    const uint32_t start = DWT->CYCCNT;
    while (DWT->CYCCNT - start < 64 * 300) {
    }
}

/* It leaves the tick running, and adds up what the counter has lost. */
static void wait_beside_the_tick(void)
{
    const uint32_t period = SysTick->LOAD + 1;
    for (uint32_t sum = 0, before = SysTick->VAL; sum < 64 * 2500;) {
        const uint32_t now = SysTick->VAL;
        sum += (before + period - now) % period;
        before = now;
    }
}

/* An eighth of the clock, without the interrupt. A store of any value clears the count. */
static void wait_for_the_flag(void)
{
    SysTick->CTRL = 0;
    SysTick->LOAD = 8 * 1500;
    SysTick->VAL = 77;
    SysTick->CTRL = SysTick_CTRL_ENABLE_Msk;
    while (READ_BIT(SysTick->CTRL, SysTick_CTRL_COUNTFLAG_Msk) == 0) {
    }
    SysTick->CTRL = 0;
}

static void time_it(void (*wait)(void))
{
    const uint32_t start_us = packsim_micros();
    wait();
    say("%u us", (packsim_micros() - start_us) / 20 * 20);
}

int main(void)
{
    run_at_64_mhz();
    DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk;
    HAL_Delay(1);
    say("untraced %u", DWT->CYCCNT);
    CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
    DWT->CYCCNT = UINT32_MAX - 1000;
    time_it(wait_for_cycles);
    say("wrapped to %u000", DWT->CYCCNT / 2000 * 2);

    HAL_Delay(1);
    packsim_delay_us(250);
    const uint32_t count = SysTick->VAL;
    say("%u0 us into the tick", (SysTick->LOAD - count) / 640);
    time_it(wait_beside_the_tick);
    n_ticks = 0;
    time_it(wait_for_the_flag);
    packsim_delay_us(5000);
    const unsigned while_off = n_ticks;

    SysTick->LOAD = 64 * 100 - 1;
    SysTick->VAL = 0;
    SysTick->CTRL = SysTick_CTRL_ENABLE_Msk | SysTick_CTRL_TICKINT_Msk | SysTick_CTRL_CLKSOURCE_Msk;
    packsim_delay_us(10050);
    say("%u ticks, then %u", while_off, n_ticks);
    rest();
}

STM32_FIRMWARE(main);
