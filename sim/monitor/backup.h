/* Parameters as text with units, and the JSON file that keeps a board's whole set. */
#ifndef SIM_MONITOR_BACKUP_H
#define SIM_MONITOR_BACKUP_H

#include "sim/hostport/parameters.h"
#include "sim/input/units.h"

/* A name that is no board key has no known unit, and takes a plain number. */
struct quantity_text parameter_format(const struct host_parameter *parameter);
bool parameter_parse(struct host_parameter *parameter, const char *name, const char *text,
                     struct location at, struct error *err);

bool backup_write(const char *path, const char *board_id, struct parameter_list list,
                  struct error *err);
/* Refuses another board's backup. */
bool backup_read(struct arena *arena, const char *path, const char *board_id,
                 struct parameter_list *list, struct error *err);

#endif
