#include "sim/explore/sequence.h"

double sequence_time_s(const struct sequence *sequence, size_t index)
{
    double time_s = 0;
    for (size_t i = 0; i < index; i++) {
        time_s += sequence->events[i].lasts_s + sequence->events[i].wait_s;
    }
    return time_s;
}

size_t sequence_find(const struct sequence *sequence, size_t from, unsigned effects)
{
    while (from < sequence->n_events && (sequence->events[from].effects & effects) == 0) {
        from++;
    }
    return from;
}

bool sequence_has(const struct sequence *sequence, unsigned effects)
{
    return sequence_find(sequence, 0, effects) < sequence->n_events;
}

bool sequence_fault_span(const struct sequence *sequence, struct span *span)
{
    const size_t begins = sequence_find(sequence, 0, EFFECT_FAULT);
    *span = (struct span){sequence_time_s(sequence, begins),
                          sequence_time_s(sequence, sequence_find(sequence, begins, EFFECT_MEND))};
    return begins < sequence->n_events;
}
