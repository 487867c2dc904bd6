/* Gives the surveying build its counters: a file that outlasts resets and is shared by all cases.
 */
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

uint64_t *mutants_hits;
static size_t size;

__attribute__((constructor)) static void map_counters(void)
{
    const char *path = getenv("MUTANTS_HITS");
    const int file = path != NULL ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (file < 0) {
        abort();
    }
    size = (size_t)lseek(file, 0, SEEK_END);
    mutants_hits = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
}

__attribute__((destructor)) static void unmap_counters(void)
{
    munmap(mutants_hits, size);
}
