/* The latest of what a board has reported, kept fresh by polling the pages that are wanted. Like
 * the client, it never blocks. */
#ifndef SIM_HOSTPORT_VIEW_H
#define SIM_HOSTPORT_VIEW_H

#include "sim/hostport/client.h"

/* A round of every page, with one lost reply, takes less than this at 9600 baud. */
#define HOST_STALE_NS (2 * NS_PER_S)

#define PAGE_BIT(page) (1U << (page))

struct page_view {
    int64_t asked_ns; /* of the last request that came to an end, answered or not */
    int64_t stale_ns;
    bool failed;
};

struct host_view {
    struct host_client client;
    struct host_status status;
    int page_of[HOST_FIELDS];
    struct page_view pages[HOST_PAGES];

    unsigned wanted;  /* a PAGE_BIT for each page to poll */
    int64_t align_ns; /* the line is kept free for a round that starts at this instant */
    int polling;      /* NO_PAGE while the client is idle, or at work for somebody else */
    int64_t longest_ns;
    struct error trouble; /* why the last page that went unknown did */
};

void host_view_init(struct host_view *view, struct host_port port);

/* As host_client_run() and host_client_due_ns(), for view->client and the polls. */
size_t host_view_run(struct host_view *view, const uint8_t *bytes, size_t len, int64_t now_ns);
int64_t host_view_due_ns(const struct host_view *view, int64_t now_ns);

/* NaN unless the last request for it was answered, and not long ago. */
double host_view_read(const struct host_view *view, int field, int64_t now_ns);
/* Whether each of these pages has been asked for at or after from_ns, to whatever effect. */
bool host_view_has_asked(const struct host_view *view, unsigned pages, int64_t from_ns);
/* Whether the last request for any of them came to nothing. */
bool host_view_has_failed(const struct host_view *view, unsigned pages);

#endif
