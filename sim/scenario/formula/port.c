/* What a formula may ask of the board's host port. */
#include <string.h>

#include "sim/bench/lines/host_link.h"
#include "sim/bench/signals/reported.h"
#include "sim/bench/signals/signal_names.h"
#include "sim/hostport/pages.h"
#include "sim/hostport/parameters.h"
#include "sim/hostport/view.h"
#include "sim/scenario/formula/parser.h"

#define PARAMETER     "parameter."
#define PARAMETER_LEN (sizeof PARAMETER - 1)

static unsigned ports_of(const struct scope *scope, int pack)
{
    return pack > 0 ? PORT_BIT(pack - 1) : PORT_BIT(scope->n_packs) - PORT_BIT(0);
}

void formula_bind_reported(struct scope *scope, struct expr *node)
{
    const struct host_port port = host_port_of(scope->board);
    const int page = host_page_of(&port, node->signal.index);
    if (page == NO_PAGE) {
        node->missing = node;
        return;
    }
    node->pages = PAGE_BIT(page) | ports_of(scope, node->signal.pack);
    bool is_new = !scope->lenient;
    for (size_t i = 0; i < scope->n_reported; i++) {
        is_new = is_new && !signal_equals(scope->reported[i], node->signal);
    }
    if (is_new) {
        *ARENA_APPEND(scope->arena, scope->reported, scope->n_reported) = node->signal;
    }
    if (is_new && page == HOST_EXTENSION_PAGE) {
        const struct signal_name name = signal_name(node->signal);
        scope_note_extension(scope, arena_format(scope->arena, "%s", name.text));
    }
}

bool formula_fail_unreported(const struct scope *scope, const struct expr *node, struct error *err)
{
    const struct signal_name name = signal_name(reported_signal(node->signal.index));
    struct host_port port;
    return host_port_require(scope->board, &port, node->at, err) &&
           fail_at(
               err, node->at,
               "%s, the protocol of %s, cannot report %s; add that name to \"requires\" to skip "
               "such boards, or test has(%s)",
               port.protocol->name, scope->board->id, name.text, name.text);
}

bool formula_is_port_feature(const char *name)
{
    return name_is_reported(name) || strncmp(name, PARAMETER, PARAMETER_LEN) == 0;
}

bool formula_has_port_feature(const struct scope *scope, const char *name, bool *has,
                              struct location at, struct error *err)
{
    const struct host_port port = host_port_of(scope->board);
    struct signal signal;
    struct board_key key;
    struct error unused;
    if (name_is_reported(name)) {
        *has = reported_find(name, scope->board, &signal, at, &unused) &&
               host_page_of(&port, signal.index) != NO_PAGE;
        return reported_find(name, NULL, &signal, at, err);
    }
    if (!board_key_find(name + PARAMETER_LEN, &key)) {
        board_key_report_unknown(PARAMETER, name + PARAMETER_LEN, "parameter", at, err);
        return false;
    }
    *has = port.protocol != NULL && host_parameter_check(&port, key.name, NULL, at, &unused);
    return true;
}
