#include "models/sensors/ntc.h"

#include <math.h>

double ntc_resistance_ohm(double r25_ohm, double beta_k, double temperature_c)
{
    return r25_ohm * exp(beta_k * (1.0 / (temperature_c + 273.15) - 1.0 / 298.15));
}
