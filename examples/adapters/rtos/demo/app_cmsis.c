/* The same protection with CMSIS-RTOS2, as STM32CubeMX would set it up. */
#include "board.h"
#include "cmsis_os.h"

#define LOW_MV    2600
#define HIGH_MV   3650
#define PERIOD_MS 100

enum { MEASURED = 1, TOO_HIGH = 2, TOO_LOW = 4, PRESSED = 8 };

static osThreadId_t fets;

static void measure(void *unused)
{
    (void)unused;
    for (uint32_t next_tick = osKernelGetTickCount();;) {
        int32_t millivolts[CELLS] = {0};
        uint32_t flags = ltc6811_read_cells(millivolts) ? MEASURED : TOO_HIGH | TOO_LOW;
        for (int i = 0; i < CELLS; i++) {
            flags |= millivolts[i] >= HIGH_MV ? TOO_HIGH : millivolts[i] <= LOW_MV ? TOO_LOW : 0U;
        }
        osThreadFlagsSet(fets, flags);
        next_tick += PERIOD_MS;
        osDelayUntil(next_tick);
    }
}

static void drive_fets(void *unused)
{
    (void)unused;
    for (uint32_t flags = 0; (flags & PRESSED) == 0;) {
        flags = osThreadFlagsWait(MEASURED | TOO_HIGH | TOO_LOW | PRESSED, osFlagsWaitAny,
                                  osWaitForever);
        line_write(LINE_CHARGE, (flags & (TOO_HIGH | PRESSED)) == 0);
        line_write(LINE_DISCHARGE, (flags & (TOO_LOW | PRESSED)) == 0);
    }
    osThreadExit();
}

void button_isr(void)
{
    osThreadFlagsSet(fets, PRESSED);
}

static void blink(void *unused)
{
    static bool is_lit;
    (void)unused;
    is_lit = !is_lit;
    line_write(LINE_LED, is_lit);
}

void app_main(void)
{
    static const osThreadAttr_t measuring = {.name = "measure", .stack_size = 1024};
    static const osThreadAttr_t switching = {.name = "fets", .priority = osPriorityHigh};
    osKernelInitialize();
    osThreadNew(measure, NULL, &measuring);
    fets = osThreadNew(drive_fets, NULL, &switching);
    osTimerStart(osTimerNew(blink, osTimerPeriodic, NULL, NULL), 1000);
    osKernelStart();
}
