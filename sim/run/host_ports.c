#include "sim/run/host_ports.h"

#include "sim/run/session.h"

void host_ports_open(struct session *session)
{
    session->n_ports = session->bank->n_packs;
    for (int i = 0; i < session->n_ports; i++) {
        struct session_port *port = &session->ports[i];
        *port = (struct session_port){
            .session = session,
            .bench = session->bank->benches[i],
            .view = i == 0 ? &session->host : arena_alloc(&session->arena, sizeof *port->view),
        };
        host_link_open(port->view, port->bench);
    }
}

int64_t host_ports_prepare(struct session *session, unsigned pages)
{
    const struct play_hooks *hooks = session->hooks;
    const int64_t align_ns = judge_reading_ns(&session->judge);
    int64_t due_ns = NEVER;
    for (int i = 0; i < session->n_ports; i++) {
        struct session_port *port = &session->ports[i];
        port->view->wanted = pages_on_port(pages, i) | (i == hooks->port ? hooks->pages : 0);
        port->view->align_ns = align_ns;
        port->is_in_use = host_link_is_active(port->view);
        if (port->is_in_use) {
            due_ns = earlier(due_ns, host_link_due_ns(port->view, port->bench));
        }
    }
    return due_ns;
}

bool host_ports_run(struct session *session)
{
    static const struct port_listener nobody;
    const struct play_hooks *hooks = session->hooks;
    bool any = false;
    for (int i = 0; i < session->n_ports; i++) {
        struct session_port *port = &session->ports[i];
        if (port->is_in_use) {
            host_link_run(port->view, port->bench, i == hooks->port ? hooks->host_port : nobody);
            any = true;
        }
    }
    return any;
}
