/* FreeRTOS on packsim: event groups, of 24 bits. */
#ifndef EVENT_GROUPS_H
#define EVENT_GROUPS_H

#include "timers.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef TickType_t EventBits_t;

/* A room of NULL takes the memory from the heap. */
EventGroupHandle_t xEventGroupCreateStatic(StaticEventGroup_t *room);
#define xEventGroupCreate() xEventGroupCreateStatic(NULL)
void vEventGroupDelete(EventGroupHandle_t group);

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clears,
                                BaseType_t needs_all, TickType_t ticks);
EventBits_t xEventGroupSync(EventGroupHandle_t group, EventBits_t sets, EventBits_t awaits,
                            TickType_t ticks);
EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits);
EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits);
EventBits_t xEventGroupGetBits(EventGroupHandle_t group);
#define xEventGroupGetBitsFromISR xEventGroupGetBits

/* These two leave the work to the timer task. */
BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken);
BaseType_t xEventGroupClearBitsFromISR(EventGroupHandle_t group, EventBits_t bits);

#ifdef __cplusplus
}
#endif

#endif
