/* Factory pages with the figures of the makers' sheets. */
#ifndef TESTS_FIRMWARE_PAGES_H
#define TESTS_FIRMWARE_PAGES_H

/* The Enjie 1103D's page after these lines. The first line of a name counts, so they override it.
 */
const char *page_with(const char *lines);
/* The same page without the lines that start like this. */
const char *page_without(const char *prefix);

/* Lines for page_with(): where other boards differ in kind. */
extern const char enjie_1204[];
extern const char seplos_v3[];
extern const char kosun_48300[];

#endif
