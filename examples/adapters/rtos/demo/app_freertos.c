/* Keeps each cell between 2.6 V and 3.65 V. One task measures, and a more urgent one switches. */
#include "FreeRTOS.h"
#include "board.h"
#include "queue.h"
#include "task.h"
#include "timers.h"

#define LOW_MV    2600
#define HIGH_MV   3650
#define PERIOD_MS 100

struct permits {
    bool charge;
    bool discharge;
    bool is_final;
};

static QueueHandle_t queue;

static void measure(void *unused)
{
    (void)unused;
    for (TickType_t last_wake = xTaskGetTickCount();;) {
        int32_t millivolts[CELLS] = {0};
        const bool ok = ltc6811_read_cells(millivolts);
        struct permits permits = {ok, ok, false};
        for (int i = 0; i < CELLS; i++) {
            permits.charge = permits.charge && millivolts[i] < HIGH_MV;
            permits.discharge = permits.discharge && millivolts[i] > LOW_MV;
        }
        xQueueSend(queue, &permits, 0);
        vTaskDelayUntil(&last_wake, pdMS_TO_TICKS(PERIOD_MS));
    }
}

static void drive_fets(void *unused)
{
    (void)unused;
    for (struct permits permits = {false, false, false}; !permits.is_final;) {
        xQueueReceive(queue, &permits, portMAX_DELAY);
        line_write(LINE_CHARGE, permits.charge);
        line_write(LINE_DISCHARGE, permits.discharge);
    }
    vTaskDelete(NULL);
}

void button_isr(void)
{
    const struct permits none = {false, false, true};
    BaseType_t woken = pdFALSE;
    xQueueSendToFrontFromISR(queue, &none, &woken);
    portYIELD_FROM_ISR(woken);
}

static void blink(TimerHandle_t timer)
{
    static bool is_lit;
    (void)timer;
    is_lit = !is_lit;
    line_write(LINE_LED, is_lit);
}

void app_main(void)
{
    queue = xQueueCreate(4, sizeof(struct permits));
    configASSERT(queue != NULL);
    xTaskCreate(measure, "measure", 256, NULL, 3, NULL);
    xTaskCreate(drive_fets, "fets", 128, NULL, 4, NULL);
    xTimerStart(xTimerCreate("blink", pdMS_TO_TICKS(1000), pdTRUE, NULL, blink), 0);
    vTaskStartScheduler();
}
