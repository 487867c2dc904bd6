/* A copy of the parameters that a host edits, and that takes effect whole or not at all. */
#ifndef FIRMWARE_STORAGE_PARAMETERS_DRAFT_H
#define FIRMWARE_STORAGE_PARAMETERS_DRAFT_H

#include "firmware/storage/parameters/kept.h"
#include "firmware/storage/parameters/ranges.h"

struct draft {
    struct settings settings;
    struct kept kept;
    bool by_name;   /* the extension is filling it, over several requests */
    size_t culprit; /* after a refusal: the place at fault, or 0 if no one figure is */
};

struct bms;
struct draft *draft_open(struct bms *bms);
/* Checks the draft, applies it and starts to save it. False, with nothing changed, if refused. */
bool draft_commit(struct bms *bms);
/* The same with the factory page's figures. The serial numbers stay. */
bool draft_restore_factory(struct bms *bms);

#endif
