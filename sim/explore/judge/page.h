/* A sequence written out as a scenario, with the safety rules as its conditions. */
#ifndef SIM_EXPLORE_JUDGE_PAGE_H
#define SIM_EXPLORE_JUDGE_PAGE_H

#include "sim/explore/sequence.h"
#include "sim/run/result.h"

#define RULE_CHATTER "chatter"
#define RULE_DEAD    "recovery"
#define RULE_CRASH   "crash"

struct ruled_line {
    int line;
    const char *rule;
};

struct page {
    const struct sequence *sequence;
    const char *only; /* the one rule to judge by, or NULL for all */
    struct script script;
    struct ruled_line *lines;
    size_t n_lines;
    const char *text;
};

/* What a file says of itself. Each may be NULL. */
struct heading {
    const char *name;
    const char *description;
    const char *board;
};

struct page page_write(const struct sequence *sequence, const char *only, struct heading heading,
                       struct arena *arena);
/* The rule that a result of the page's text has broken; NULL if none. */
const char *page_broken_rule(const struct page *page, const struct result *result);

/* For the parts of the page. */
bool page_wants(const struct page *page, const char *rule);
void page_note(struct page *page, const char *rule, int line);
void page_write_safety(struct page *page);
void page_write_recovery(struct page *page);

#endif
