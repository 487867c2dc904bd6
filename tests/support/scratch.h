/* Fixtures that give each test a folder of its own. */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

void scratch_create_root(void);
void scratch_remove_root(void);
void scratch_enter(void);
void scratch_leave(void);

#endif
