#include "sim/hostport/pages.h"

#include <math.h>

#include "sim/hostport/extension/extension.h"

static const struct host_page *page_at(const struct host_port *port, int page)
{
    return page == HOST_EXTENSION_PAGE ? &extension_page : port->protocol->pages[page];
}

bool host_page_exists(const struct host_port *port, int page)
{
    return port->protocol != NULL && page_at(port, page) != NULL &&
           (page != HOST_EXTENSION_PAGE || port->extended);
}

static bool layout_has(const struct layout *layout, int field)
{
    for (; layout->slots != NULL; layout++) {
        for (const struct slot *slot = layout->slots; slot->count > 0; slot++) {
            if (field >= slot->field && field < slot->field + slot->count) {
                return true;
            }
        }
    }
    return false;
}

int host_page_of(const struct host_port *port, int field)
{
    const int source = field == FIELD_CELL_MIN || field == FIELD_CELL_MAX         ? FIELD_CELL
                       : field == FIELD_BALANCE_MIN || field == FIELD_BALANCE_MAX ? FIELD_BALANCE
                                                                                  : field;
    for (int page = 0; page < HOST_PAGES; page++) {
        if (host_page_exists(port, page) && layout_has(page_at(port, page)->layout, source)) {
            return page;
        }
    }
    return NO_PAGE;
}

bool host_port_has_place(const struct host_port *port, int field)
{
    return !(field >= FIELD_CELL + port->n_cells && field < FIELD_CELL + HOST_CELLS) &&
           !(field >= FIELD_BALANCE + port->n_cells && field < FIELD_BALANCE + HOST_CELLS) &&
           !(field >= FIELD_NTC + port->n_ntcs && field < FIELD_NTC + HOST_NTCS);
}

struct host_message host_page_request(const struct host_port *port, int page)
{
    const struct host_message *request = &page_at(port, page)->request;
    return page == HOST_EXTENSION_PAGE ? extension_wrap(port, request) : *request;
}

void host_status_forget(struct host_status *status)
{
    for (int field = 0; field < HOST_FIELDS; field++) {
        status->of[field] = NAN;
    }
}

static bool read_slot(const struct slot *slot, size_t offset, const uint8_t *bytes, size_t len,
                      struct host_status *status)
{
    struct coding coding = slot->coding;
    offset += slot->offset;
    for (int i = 0; i < slot->count; i++) {
        if (offset + coding_size(coding) > len) {
            return false;
        }
        status->of[slot->field + i] = coding_read(coding, bytes + offset);
        offset += coding.mask == 0 ? coding_size(coding) : 0;
        coding.mask = (uint8_t)(coding.mask << 1);
    }
    return true;
}

/* The filler in the places that a board does not use is no measurement. */
static int drop_unused(double *values, int n_places, double n_stated, int n_expected)
{
    const int n_used = isnan(n_stated) ? n_expected : (int)n_stated;
    for (int i = n_used; i < n_places; i++) {
        values[i] = NAN;
    }
    return n_used;
}

static void find_extremes(struct host_status *status, int first, int n_used)
{
    double *cells = &status->of[first];
    double *min = &status->of[first + FIELD_CELL_MIN - FIELD_CELL];
    double *max = &status->of[first + FIELD_CELL_MAX - FIELD_CELL];
    for (int i = 0; i < n_used && n_used <= HOST_CELLS; i++) {
        *min = fmin(*min, cells[i]);
        *max = fmax(*max, cells[i]);
    }
}

bool host_layout_decode(const struct host_port *port, const struct layout *layout,
                        const uint8_t *bytes, size_t len, struct host_status *status)
{
    host_status_forget(status);
    for (; layout->slots != NULL; layout++) {
        for (const struct slot *slot = layout->slots; slot->count > 0; slot++) {
            if (!read_slot(slot, layout->offset, bytes, len, status)) {
                host_status_forget(status);
                return false;
            }
        }
    }
    double *of = status->of;
    const int n_cells = drop_unused(&of[FIELD_CELL], HOST_CELLS, of[FIELD_CELLS], port->n_cells);
    drop_unused(&of[FIELD_BALANCE], HOST_CELLS, of[FIELD_CELLS], port->n_cells);
    drop_unused(&of[FIELD_NTC], HOST_NTCS, of[FIELD_NTCS], port->n_ntcs);
    find_extremes(status, FIELD_CELL, n_cells);
    find_extremes(status, FIELD_BALANCE, n_cells);
    return true;
}

bool host_page_decode(const struct host_port *port, int page, const struct host_message *reply,
                      struct host_status *status)
{
    const struct host_page *form = page_at(port, page);
    struct host_message shaped = *reply;
    host_status_forget(status);
    return reply->code == 0 && (form->reshape == NULL || form->reshape(&shaped)) &&
           host_layout_decode(port, form->layout, shaped.data, shaped.len, status);
}
