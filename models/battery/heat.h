/* The heat that flows into each cell of a string. Inline, for the vectorised loop. Private to
 * models/battery. */
#ifndef MODELS_BATTERY_HEAT_H
#define MODELS_BATTERY_HEAT_H

#include "models/battery/cells.h"

struct heat_inflow {
    double core_w;
    double surface_w; /* apart from the neighbours' */
};

/* All the work done on a cell that does not go into its OCV, at the surface SOC, is heat. The
 * change of entropy adds to that, or takes from it. */
static inline double heat_made_w(const struct cells *cells, int i, double variance_a2,
                                 double cell_a, double stored_v, bool plain)
{
    const double r0_ohm = cells->cached.r0_ohm[i];
    const double cell_v = cells->emf_v[i] + r0_ohm * cell_a;
    const double steady_w = cell_a * (r0_ohm * cell_a + (stored_v + cells->cached.entropic_v[i]));
    const double ripple_w = variance_a2 * r0_ohm;
    return plain ? steady_w + ripple_w
                 : steady_w + ripple_w * cells->cached.share[i] +
                       cells->short_siemens[i] * cell_v * cell_v;
}

static inline struct heat_inflow heat_inflow(const struct cells *cells, int i,
                                             const struct cells_drive *drive, double made_w)
{
    const struct cell_thermal *thermal = &cells->type.thermal;
    const double square_a2 = drive->current_a * drive->current_a + drive->variance_a2;
    const double outward_w = (cells->core_c[i] - cells->surface_c[i]) * (1 / thermal->core_k_per_w);
    const double lost_w = (cells->surface_c[i] - drive->ambient_c) * (1 / thermal->ambient_k_per_w);
    return (struct heat_inflow){
        .core_w = made_w - outward_w,
        .surface_w = (outward_w - lost_w) + (drive->heater_w + cells->busbar_ohm[i] * square_a2),
    };
}

static inline double heat_between_w(const struct cells *cells, int before, int i, int after)
{
    const double *surface_c = cells->surface_c;
    return ((surface_c[before] - surface_c[i]) + (surface_c[after] - surface_c[i])) *
           (1 / cells->type.thermal.neighbour_k_per_w);
}

static inline double heat_from_neighbours_w(const struct cells *cells, int i)
{
    return heat_between_w(cells, i > 0 ? i - 1 : i, i, i + 1 < cells->n ? i + 1 : i);
}

#endif
