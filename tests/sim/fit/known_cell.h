/* A 10 Ah cell of known parameters, integrated by Euler's method with none of the product's code.
 */
#ifndef TESTS_SIM_FIT_KNOWN_CELL_H
#define TESTS_SIM_FIT_KNOWN_CELL_H

/* Writes its logs and "index.csv" into the test's folder. "check.csv" is unlike the other logs. */
void known_cell_write_logs(void);

#endif
