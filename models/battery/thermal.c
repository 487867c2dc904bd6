/* The closed-form step of the two thermal nodes. */
#include "models/battery/thermal.h"

#include <math.h>

/* The integral of exp(rate t) over the step. */
static double integral_s(double rate_per_s, double step_s)
{
    return expm1(rate_per_s * step_s) / rate_per_s;
}

/* With dT/dt = A T + b, a step moves T by F(A) dT/dt, where F is integral_s(). A has two distinct
 * negative eigenvalues, so F(A) = F(slow) + slope (A - slow), by Sylvester's formula. */
struct thermal_response thermal_response(const struct cell_thermal *thermal, double step_s)
{
    const double core = 1 / (thermal->core_k_per_w * thermal->core_j_per_k);
    const double inward = 1 / (thermal->core_k_per_w * thermal->surface_j_per_k);
    const double outward = 1 / (thermal->ambient_k_per_w * thermal->surface_j_per_k);
    const double surface = inward + outward;

    const double gap = sqrt((core - surface) * (core - surface) + 4 * core * inward);
    const double fast = -(core + surface + gap) / 2;
    const double slow = core * outward / fast;
    const double slow_s = integral_s(slow, step_s);
    const double slope = (slow_s - integral_s(fast, step_s)) / gap;

    return (struct thermal_response){
        .core_k_per_w = (slow_s - slope * (core + slow)) / thermal->core_j_per_k,
        .surface_k_per_w = (slow_s - slope * (surface + slow)) / thermal->surface_j_per_k,
        .cross_k_per_w = slope * core / thermal->surface_j_per_k,
    };
}

/* The worst case is cells alternately hot and cold: each has twice its excess to both sides. */
double thermal_longest_step_s(const struct cell_thermal *thermal)
{
    return thermal->surface_j_per_k * thermal->neighbour_k_per_w / 4;
}

void thermal_resize(struct cell_thermal *thermal, double volume)
{
    const double length = cbrt(volume);
    thermal->core_j_per_k *= volume;
    thermal->surface_j_per_k *= volume;
    thermal->core_k_per_w /= length;
    thermal->ambient_k_per_w /= length * length;
    thermal->neighbour_k_per_w /= length * length;
}

void thermal_parallel(struct cell_thermal *thermal, int n)
{
    thermal->core_j_per_k *= n;
    thermal->surface_j_per_k *= n;
    thermal->core_k_per_w /= n;
    thermal->ambient_k_per_w /= n;
    thermal->neighbour_k_per_w /= n;
}
