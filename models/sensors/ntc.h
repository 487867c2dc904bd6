/* Thermistors by their B value. */
#ifndef MODELS_SENSORS_NTC_H
#define MODELS_SENSORS_NTC_H

/* R = R25 exp(B (1/T - 1/298.15 K)) */
double ntc_resistance_ohm(double r25_ohm, double beta_k, double temperature_c);

#endif
