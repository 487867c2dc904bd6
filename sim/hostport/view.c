#include "sim/hostport/view.h"

#include "sim/hostport/pages.h"

void host_view_init(struct host_view *view, struct host_port port)
{
    *view = (struct host_view){.client.port = port, .polling = NO_PAGE, .align_ns = NEVER};
    host_status_forget(&view->status);
    for (int field = 0; field < HOST_FIELDS; field++) {
        view->page_of[field] = host_page_of(&port, field);
    }
    for (int page = 0; page < HOST_PAGES; page++) {
        view->pages[page].asked_ns = -1;
    }
}

static void take_reply(struct host_view *view, int64_t now_ns)
{
    const struct host_client *client = &view->client;
    struct host_status status;
    host_status_forget(&status);
    const bool ok = host_client_check(client, &view->trouble) &&
                    (host_page_decode(&client->port, view->polling, &client->reply, &status) ||
                     fail_with(&view->trouble, "a reply did not fit its request"));
    for (int field = 0; field < HOST_FIELDS; field++) {
        if (view->page_of[field] == view->polling) {
            view->status.of[field] = status.of[field];
        }
    }
    if (client->state == CLIENT_ANSWERED && !client->repeated) {
        view->longest_ns = later(view->longest_ns, client->quiet_until_ns - client->asked_ns);
    }
    view->pages[view->polling] = (struct page_view){client->asked_ns, now_ns + HOST_STALE_NS, !ok};
    view->polling = NO_PAGE;
}

static int stalest_wanted(const struct host_view *view)
{
    int stalest = NO_PAGE;
    for (int page = 0; page < HOST_PAGES; page++) {
        if ((view->wanted & PAGE_BIT(page)) != 0 &&
            (stalest == NO_PAGE || view->pages[page].asked_ns < view->pages[stalest].asked_ns)) {
            stalest = page;
        }
    }
    return stalest;
}

int64_t host_view_due_ns(const struct host_view *view, int64_t now_ns)
{
    if (host_client_is_busy(&view->client) || view->wanted == 0) {
        return host_client_due_ns(&view->client);
    }
    const int64_t start_ns = later(now_ns, view->client.quiet_until_ns);
    const bool straddles =
        start_ns < view->align_ns && view->align_ns - start_ns < view->longest_ns;
    return straddles ? view->align_ns : start_ns;
}

size_t host_view_run(struct host_view *view, const uint8_t *bytes, size_t len, int64_t now_ns)
{
    struct host_client *client = &view->client;
    const size_t n_to_send = host_client_run(client, bytes, len, now_ns);
    if (host_client_is_busy(client)) {
        return n_to_send;
    }
    if (view->polling != NO_PAGE) {
        take_reply(view, now_ns);
    }
    if (now_ns < host_view_due_ns(view, now_ns)) {
        return 0;
    }
    view->polling = stalest_wanted(view);
    const struct host_message request = host_page_request(&client->port, view->polling);
    host_client_ask(client, &request, client->port.protocol->attempts);
    return host_client_run(client, NULL, 0, now_ns);
}

double host_view_read(const struct host_view *view, int field, int64_t now_ns)
{
    const int page = view->page_of[field];
    return page != NO_PAGE && now_ns < view->pages[page].stale_ns ? view->status.of[field] : NAN;
}

bool host_view_has_asked(const struct host_view *view, unsigned pages, int64_t from_ns)
{
    for (int page = 0; pages >> page != 0; page++) {
        if ((pages & PAGE_BIT(page)) != 0 && view->pages[page].asked_ns < from_ns) {
            return false;
        }
    }
    return true;
}

bool host_view_has_failed(const struct host_view *view, unsigned pages)
{
    for (int page = 0; pages >> page != 0; page++) {
        if ((pages & PAGE_BIT(page)) != 0 && view->pages[page].failed) {
            return true;
        }
    }
    return false;
}
