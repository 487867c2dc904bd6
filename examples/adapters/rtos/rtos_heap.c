/* The heap. Blocks come from malloc(), so that AddressSanitizer sees their ends, and are counted at
 * their size on a 32-bit target. There is no fragmentation. */
#include <stdlib.h>
#include <string.h>

#include "rtos_kernel.h"

#define TARGET_HEADER_BYTES 8U
#define TARGET_ALIGNMENT    8U
#define USED_BYTE           0xA5

union header {
    size_t target_bytes;
    max_align_t alignment;
};

static bool has_freed;
static size_t free_bytes = configTOTAL_HEAP_SIZE;
static size_t least_free_bytes = configTOTAL_HEAP_SIZE;

static void *take(size_t size, size_t target_size)
{
    const size_t target_bytes = TARGET_HEADER_BYTES + (target_size + TARGET_ALIGNMENT - 1) /
                                                          TARGET_ALIGNMENT * TARGET_ALIGNMENT;
    const bool fits = target_size <= free_bytes && target_bytes <= free_bytes;
    union header *block = fits ? (union header *)calloc(1, sizeof *block + size) : NULL;
    if (block == NULL) {
        packsim_log("the RTOS heap has run out; see configTOTAL_HEAP_SIZE");
#if configUSE_MALLOC_FAILED_HOOK
        vApplicationMallocFailedHook();
#endif
        return NULL;
    }
    block->target_bytes = target_bytes;
    free_bytes -= target_bytes;
    least_free_bytes = free_bytes < least_free_bytes ? free_bytes : least_free_bytes;
    return block + 1;
}

void *rtos_allocate(void *room, size_t size, size_t target_size)
{
    return room != NULL ? memset(room, 0, size) : take(size, target_size);
}

static void require_task(const char *function)
{
    const struct rtos_call call = {function, false, false};
    RTOS_REQUIRE(&call, !packsim_in_handler(), "where only the FromISR calls are allowed");
}

/* Once a block has been freed, the target's heap is no longer all zeros. */
void *pvPortMalloc(size_t size)
{
    require_task(__func__);
    void *memory = size > 0 ? take(size, size) : NULL;
    return memory != NULL && has_freed ? memset(memory, USED_BYTE, size) : memory;
}

void *pvPortCalloc(size_t count, size_t size)
{
    void *memory = size > 0 && count <= SIZE_MAX / size ? pvPortMalloc(count * size) : NULL;
    return memory != NULL ? memset(memory, 0, count * size) : NULL;
}

void vPortFree(void *memory)
{
    require_task(__func__);
    if (memory != NULL) {
        has_freed = true;
        union header *block = (union header *)memory - 1;
        free_bytes += block->target_bytes;
        free(block);
    }
}

size_t xPortGetFreeHeapSize(void)
{
    return free_bytes;
}

size_t xPortGetMinimumEverFreeHeapSize(void)
{
    return least_free_bytes;
}
