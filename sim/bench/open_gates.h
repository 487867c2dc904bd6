/* Says which of the main FETs are off, and which of a gate's drivers hold it off. */
#ifndef SIM_BENCH_OPEN_GATES_H
#define SIM_BENCH_OPEN_GATES_H

#include <stddef.h>

#define OPEN_GATES_MAX_LINES 4

struct bank;

/* It holds no pointers, so another process can read it. */
struct open_gates {
    size_t n_lines;
    char lines[OPEN_GATES_MAX_LINES][512];
};

/* A sentence for what holds both FETs off, and one for what holds each alone. A bank's first packs
 * with such a FET fill the lines. A real board gets none, since the bench sees only its gates. */
void open_gates_explain(const struct bank *bank, struct open_gates *gates);

#endif
