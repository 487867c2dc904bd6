/* Every element's current is a + b V + p / V, piece by piece. The solver walks the pieces. */
#include "models/power/node.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* Keeps a battery of forced cells, ideal wires and ideal FETs solvable. */
#define LEAST_OHM 1e-9

/* What holds around the voltage at_v, from low_v up to but not including high_v. */
struct piece {
    double at_v;
    double low_v;
    double high_v;
    /* The battery takes battery_a + battery_siemens (V - battery_v). */
    double battery_a;
    double battery_siemens;
    double battery_v;
    /* The rest takes a + siemens V + w / V. */
    double a;
    double siemens;
    double w;
};

/* Which side of an edge the piece lies on. Asking ends the piece at that edge. */
static bool above(struct piece *piece, double edge_v)
{
    if (piece->at_v >= edge_v) {
        piece->low_v = edge_v > piece->low_v ? edge_v : piece->low_v;
        return true;
    }
    piece->high_v = edge_v < piece->high_v ? edge_v : piece->high_v;
    return false;
}

static inline void add_battery(struct piece *piece, const struct path *charge,
                               const struct path *discharge, double battery_v, double battery_ohm)
{
    const bool charging = above(piece, battery_v);
    const struct path *path = charging ? charge : discharge;
    const double sign = charging ? 1 : -1;
    if (path->limit_a == 0) {
        return;
    }

    const double ohm = battery_ohm + path->fet_ohm + path->series_ohm + LEAST_OHM;
    /* A bypass carries the current until it drops enough for the diode to take over. */
    const bool bypassed = path->bypass_ohm > 0;
    const double handover_v = path->diode_v * (bypassed ? 1 + ohm / path->bypass_ohm : 1);
    const double limit_v =
        path->limit_a * ohm +
        (bypassed ? fmin(path->diode_v, path->limit_a * path->bypass_ohm) : path->diode_v);

    if (above(piece, battery_v + sign * limit_v) == charging) {
        piece->battery_a = sign * path->limit_a;
    } else if (above(piece, battery_v + sign * handover_v) == charging) {
        piece->battery_siemens = 1 / ohm;
        piece->battery_v = battery_v + sign * path->diode_v;
    } else if (bypassed) {
        piece->battery_siemens = 1 / (ohm + path->bypass_ohm);
        piece->battery_v = battery_v;
    }
}

static void add_load(struct piece *piece, const struct node *node)
{
    const double knee_a = node->load_a + node->load_w / node->knee_v;
    if (knee_a == 0 || (knee_a < 0 && above(piece, node->compliance_v))) {
        return;
    }
    if (above(piece, node->knee_v)) {
        piece->a += node->load_a;
        piece->w += node->load_w;
    } else if (knee_a < 0) {
        piece->a += knee_a;
    } else {
        piece->siemens += knee_a / node->knee_v;
    }
}

static struct piece branch_piece(const struct branch *branch, double v)
{
    struct piece piece = {.at_v = v, .low_v = -INFINITY, .high_v = INFINITY};
    add_battery(&piece, &branch->charge, &branch->discharge, branch->battery_v,
                branch->battery_ohm);
    return piece;
}

static void add_branch(struct piece *piece, const struct branch *branch)
{
    const struct piece own = branch_piece(branch, piece->at_v);
    piece->low_v = own.low_v > piece->low_v ? own.low_v : piece->low_v;
    piece->high_v = own.high_v < piece->high_v ? own.high_v : piece->high_v;
    piece->a += own.battery_a - own.battery_siemens * own.battery_v;
    piece->siemens += own.battery_siemens;
}

static struct piece piece_at(const struct node *node, const struct node_sources *sources, double v)
{
    struct piece piece = {
        .at_v = v,
        .low_v = -INFINITY,
        .high_v = INFINITY,
        .a = -sources->capacitor_siemens * sources->capacitor_v,
        .siemens = node->siemens + sources->capacitor_siemens,
    };
    add_battery(&piece, &node->charge, &node->discharge, sources->battery_v, sources->battery_ohm);
    add_load(&piece, node);
    if (node->charger_a != 0 && !above(&piece, node->charger_v)) {
        piece.a -= node->charger_a;
    }
    return piece;
}

static double battery_current_a(const struct piece *piece, double v)
{
    return piece->battery_a + piece->battery_siemens * (v - piece->battery_v);
}

/* What leaves the node at the piece's own voltage. Positive pulls the voltage down. */
static double imbalance_a(const struct piece *piece)
{
    const double v = piece->at_v;
    const double power_a = piece->w != 0 ? piece->w / v : 0;
    return battery_current_a(piece, v) + piece->a + piece->siemens * v + power_a;
}

/* Where the voltage would come to rest if this piece went on for ever. */
static double rest_v(const struct piece *piece, bool rising)
{
    const double a = piece->a + piece->battery_a - piece->battery_siemens * piece->battery_v;
    const double b = piece->siemens + piece->battery_siemens;
    if (piece->w == 0) {
        return -a / b;
    }
    /* Of the two roots of b V^2 + a V + w, only the upper is stable. */
    const double discriminant = a * a - 4 * b * piece->w;
    if (!rising && (discriminant < 0 || 2 * b * piece->at_v + a < 0)) {
        return -INFINITY;
    }
    const double root = discriminant > 0 ? sqrt(discriminant) : 0;
    return a < 0 ? (root - a) / (2 * b) : -2 * piece->w / (a + root);
}

static struct node_solution solution_at(const struct piece *piece, double v, bool regulated)
{
    const double outside_siemens = piece->siemens + (piece->w != 0 ? fabs(piece->w) / (v * v) : 0);
    const bool battery_decides = regulated || piece->battery_siemens < outside_siemens;
    return (struct node_solution){
        .terminal_v = v,
        .current_a = battery_current_a(piece, v),
        .loop_siemens = battery_decides ? piece->battery_siemens : outside_siemens,
    };
}

__attribute__((noinline)) static struct node_solution walk(const struct node *node,
                                                           const struct node_sources *sources,
                                                           const struct branch *branches,
                                                           int n_branches, double start_v)
{
    double v = start_v;
    double edge_v = NAN;
    bool rising = false;
    for (bool first = true;; first = false) {
        struct piece piece = piece_at(node, sources, v);
        for (int i = 0; i < n_branches; i++) {
            add_branch(&piece, &branches[i]);
        }
        const double excess_a = imbalance_a(&piece);
        if (!isfinite(excess_a + sources->battery_v)) {
            return (struct node_solution){NAN, NAN, 0};
        }
        if (!first && rising != (excess_a < 0)) {
            /* The balance lies in a jump: a source is holding its voltage. */
            return solution_at(&piece, edge_v, true);
        }
        rising = excess_a < 0;
        const double root_v = rest_v(&piece, rising);
        if (rising ? root_v <= piece.high_v : root_v >= piece.low_v) {
            return solution_at(&piece, root_v, false);
        }
        edge_v = rising ? piece.high_v : piece.low_v;
        v = rising ? edge_v : nextafter(edge_v, -INFINITY);
    }
}

static bool is_closed(const struct path *path)
{
    return path->limit_a == INFINITY && path->diode_v == 0;
}

/* Most of the time both FETs conduct, and load and charger keep to their currents. Without a power
 * load there is one balance only, so that piece is tried first. */
struct node_solution node_solve(const struct node *node, const struct node_sources *sources,
                                double start_v)
{
    if (is_closed(&node->charge) && is_closed(&node->discharge) &&
        node->discharge.series_ohm == 0 && node->load_w == 0 && node->load_a >= 0) {
        const struct piece piece = {
            .battery_siemens = 1 / (sources->battery_ohm + node->charge.fet_ohm + LEAST_OHM),
            .battery_v = sources->battery_v,
            .a =
                -sources->capacitor_siemens * sources->capacitor_v + node->load_a - node->charger_a,
            .siemens = node->siemens + sources->capacitor_siemens,
        };
        const double v = rest_v(&piece, true);
        if (v >= node->knee_v && v < (node->charger_a != 0 ? node->charger_v : INFINITY)) {
            return solution_at(&piece, v, false);
        }
    }
    return walk(node, sources, NULL, 0, start_v);
}

double node_solve_shared(const struct node *node, const struct node_sources *sources,
                         const struct branch *branches, int n_branches, double start_v)
{
    for (int i = 0; i < n_branches; i++) {
        if (!isfinite(branches[i].battery_v)) {
            return NAN;
        }
    }
    return walk(node, sources, branches, n_branches, start_v).terminal_v;
}

struct node_solution branch_at(const struct branch *branch, double node_v)
{
    const struct piece piece = branch_piece(branch, node_v);
    return solution_at(&piece, node_v, true);
}
