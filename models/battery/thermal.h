/* Heat in one cell: a core and a surface, which touches the air and the neighbouring cells. */
#ifndef MODELS_BATTERY_THERMAL_H
#define MODELS_BATTERY_THERMAL_H

struct cell_thermal {
    double core_j_per_k;
    double surface_j_per_k;
    double core_k_per_w;      /* core to surface */
    double ambient_k_per_w;   /* surface to air */
    double neighbour_k_per_w; /* surface to the next cell's surface */
};

/* How far the two temperatures move in one step, for each watt of net inflow at its start. */
struct thermal_response {
    double core_k_per_w;
    double surface_k_per_w;
    double cross_k_per_w; /* either node, for inflow at the other */
};

/* Exact while the heat sources, the air and the flow from the neighbours stay as they are. */
struct thermal_response thermal_response(const struct cell_thermal *thermal, double step_s);

/* The longest step over which the flow between neighbours can be held without overshoot. */
double thermal_longest_step_s(const struct cell_thermal *thermal);

/* For a cell of the same shape with `volume` times the volume. */
void thermal_resize(struct cell_thermal *thermal, double volume);
/* For n such cells side by side. */
void thermal_parallel(struct cell_thermal *thermal, int n);

#endif
