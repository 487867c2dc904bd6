/* What the CMSIS files of the RTOS adapter share. Firmware does not include it. */
#ifndef PACKSIM_CMSIS_COMMON_H
#define PACKSIM_CMSIS_COMMON_H

#include <stdio.h>

#include "cmsis_os.h"
#include "rtos_kernel.h"

/* Whether osThreadNew has made a thread. Only that version needs osKernelInitialize. */
extern bool cmsis_is_version_2;

/* Whether the call is refused for being made in a handler. Firmware seldom looks at the status that
 * it then gets, so this also says so in the report. */
static inline bool cmsis_refused_in_handler(const char *function)
{
    char line[100];
    if (packsim_in_handler()) {
        snprintf(line, sizeof line, "%s did nothing: a handler may not block or make this call",
                 function);
        packsim_warn(line);
    }
    return packsim_in_handler();
}

#define REFUSED_IN_HANDLER() cmsis_refused_in_handler(__func__)

/* Memory and its size are given together or not at all. */
static inline bool cmsis_memory_suits(const void *memory, uint32_t size, size_t needed)
{
    return memory != NULL ? size >= needed : size == 0;
}

/* For the kinds of object that have the common attributes alone. NULL becomes the defaults. */
static inline bool cmsis_attributes_suit(const osMutexAttr_t **attributes, size_t needed)
{
    static const osMutexAttr_t defaults = {NULL, 0, NULL, 0};
    *attributes = *attributes != NULL ? *attributes : &defaults;
    return cmsis_memory_suits((*attributes)->cb_mem, (*attributes)->cb_size, needed);
}

/* osOK if a call that handlers may not make can go on with this object. */
static inline osStatus_t cmsis_check(const char *function, const void *object)
{
    return cmsis_refused_in_handler(function) ? osErrorISR
           : object == NULL                   ? osErrorParameter
                                              : osOK;
}

/* Of a call that waits for something. */
static inline osStatus_t cmsis_status(bool done, uint32_t ticks)
{
    return done ? osOK : ticks > 0 ? osErrorTimeout : osErrorResource;
}

#endif
