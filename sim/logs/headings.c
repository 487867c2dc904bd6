/* Splits a heading into words, and looks them up. */
#include "sim/logs/headings.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define MAX_WORDS 12
#define MAX_WORD  24

struct words {
    char text[MAX_WORDS][MAX_WORD];
    bool numerator[MAX_WORDS]; /* a slash follows, as in mA/g */
    bool qualified[MAX_WORDS]; /* by a number or a colon, as in (0.1 A), 10mA or (h:min:s) */
    int count;
};

struct unit {
    const char *names;
    double scale;
    double offset;
};

static const struct unit seconds[] = {{"s sec secs second seconds", 1, 0},
                                      {"ms msec", 1e-3, 0},
                                      {"min mins minute minutes", 60, 0},
                                      {"h hr hrs hour hours", 3600, 0},
                                      {"d day days", 86400, 0},
                                      {0}};
static const struct unit amperes[] = {
    {"a amp amps ampere amperes", 1, 0}, {"ma", 1e-3, 0}, {"ua", 1e-6, 0}, {"ka", 1e3, 0}, {0}};
/* Case is ignored, so mW and MW cannot be told apart and are left out. */
static const struct unit watts[] = {{"w watt watts", 1, 0}, {"kw", 1e3, 0}, {0}};
static const struct unit volts[] = {{"v volt volts", 1, 0}, {"mv", 1e-3, 0}, {0}};
static const struct unit degrees[] = {{"c degc celsius", 1, 0},
                                      {"k kelvin", 1, -273.15},
                                      {"f degf fahrenheit", 5.0 / 9, -160.0 / 9},
                                      {0}};
static const struct unit none[] = {{0}};

static const struct {
    const char *name;
    const char *symbol;
    const struct unit *units;
} columns[LOG_N_COLUMNS] = {
    [LOG_TIME] = {"time", "s", seconds},
    [LOG_CURRENT] = {"current", "A", amperes},
    [LOG_POWER] = {"power", "W", watts},
    [LOG_VOLTAGE] = {"voltage", "V", volts},
    [LOG_SURFACE] = {"temperature", "C", degrees},
    [LOG_CORE] = {"core temperature", "C", degrees},
    [LOG_AMBIENT] = {"ambient temperature", "C", degrees},
    [LOG_CLOCK] = {"date", "", none},
    [LOG_DIRECTION] = {"step type", "", none},
    [LOG_STEP] = {"step", "", none},
};

/* The first row that fits decides. A * stands for any letters. */
static const struct meaning {
    const char *words;
    const char *with; /* another word that must be there too */
    enum log_column column;
    int rank;
    bool needs_unit; /* alone, the word could be anything */
} meanings[] = {
    {"*time*", "step* relative phase", LOG_TIME, 1, false},
    {"*time*", "test* total* cumulative elapsed run* prog*", LOG_TIME, 3, false},
    {"*time*", NULL, LOG_TIME, 2, true},
    {"date* timestamp realtime dpt absolute", NULL, LOG_CLOCK, 1, false},
    {"*time*", NULL, LOG_TIME, 2, false},
    {"t test elapsed zeit seconds minutes hours", NULL, LOG_TIME, 2, true},
    {"*current* amps", NULL, LOG_CURRENT, 2, false},
    {"i cur curr strom", NULL, LOG_CURRENT, 2, true},
    {"*power*", NULL, LOG_POWER, 2, false},
    {"p watts", NULL, LOG_POWER, 2, true},
    {"*voltage* volts", NULL, LOG_VOLTAGE, 3, false},
    {"ecell u v vol volt potential spannung", NULL, LOG_VOLTAGE, 3, true},
    {"ewe e", NULL, LOG_VOLTAGE, 2, true},
    {"amb* tamb chamber air env* evtemp oven", "*temp* t tamb", LOG_AMBIENT, 2, false},
    {"amb* chamber air", NULL, LOG_AMBIENT, 2, true},
    {"core internal", "*temp* t", LOG_CORE, 2, false},
    {"core", NULL, LOG_CORE, 2, true},
    {"*temp*", NULL, LOG_SURFACE, 2, false},
    {"t surface", NULL, LOG_SURFACE, 2, true},
    {"step", "type name mode", LOG_DIRECTION, 2, false},
    {"md status state mode", NULL, LOG_DIRECTION, 1, false},
    {"step cycle cyc ns", NULL, LOG_STEP, 1, false},
};

/* A heading with one of these gives way to one without. */
#define SECOND_BEST "aux limit max set setpoint target range control avg ece"

static bool fits(const char *word, const char *pattern, size_t len)
{
    const bool any_start = pattern[0] == '*';
    const bool any_end = pattern[len - 1] == '*';
    len -= (size_t)any_start + (size_t)any_end;
    if (any_start) {
        return memmem(word, strlen(word), pattern + 1, len) != NULL;
    }
    return strncmp(word, pattern, len) == 0 && (any_end || word[len] == '\0');
}

static bool is_among(const char *word, const char *patterns)
{
    while (*patterns != '\0') {
        const size_t len = strcspn(patterns, " ");
        if (fits(word, patterns, len)) {
            return true;
        }
        patterns += len + (patterns[len] == ' ');
    }
    return false;
}

static int find_word(const struct words *words, const char *patterns)
{
    for (int i = 0; i < words->count; i++) {
        if (is_among(words->text[i], patterns)) {
            return i;
        }
    }
    return -1;
}

static bool brackets_qualify(const char *opening)
{
    return strcspn(opening, "0123456789:") < strcspn(opening, ")]");
}

static struct words split(const char *text)
{
    struct words words = {0};
    size_t len = 0;
    bool qualifying = false;
    for (char before = ' '; words.count < MAX_WORDS; before = *text++) {
        const bool micro = strncmp(text, "\u00b5", 2) == 0 || strncmp(text, "\u03bc", 2) == 0;
        const bool celsius = strncmp(text, "\u2103", 3) == 0;
        const int letter = micro ? 'u' : celsius ? 'c' : tolower((unsigned char)*text);
        text += micro;
        if (letter >= 'a' && letter <= 'z') {
            words.qualified[words.count] |= qualifying || (len == 0 && before == '0');
            words.text[words.count][len] = (char)letter;
            len += len < MAX_WORD - 2;
        } else if (len > 0) {
            words.numerator[words.count++] = letter == '/';
            len = 0;
        }
        if (*text == '\0') {
            break;
        }
        if (strchr("([])", *text) != NULL) {
            qualifying = strchr("([", *text) != NULL && brackets_qualify(text);
        }
    }
    return words;
}

static bool is_plain(const struct words *words, int unit)
{
    return !words->qualified[unit] && find_word(words, "density specific") < 0 &&
           (unit == 0 || !is_among(words->text[unit - 1], "m milli micro k kilo"));
}

/* The unit follows the name, or is the name, as in "Amps". One letter cannot be both. */
static struct unit find_unit(const struct words *words, int name, const struct unit *units)
{
    for (int i = words->count - 1; i >= name + (words->text[name][1] == '\0'); i--) {
        for (const struct unit *unit = units; unit->names != NULL; unit++) {
            if (!words->numerator[i] && is_among(words->text[i], unit->names)) {
                return is_plain(words, i) ? *unit : (struct unit){unit->names, NAN, 0};
            }
        }
    }
    return none[0];
}

struct heading heading_read(const char *text)
{
    const struct words words = split(text);
    for (size_t i = 0; i < LENGTH_OF(meanings); i++) {
        const struct meaning *meaning = &meanings[i];
        const int name = find_word(&words, meaning->words);
        if (name < 0 || (meaning->with != NULL && find_word(&words, meaning->with) < 0)) {
            continue;
        }
        const struct unit unit = find_unit(&words, name, columns[meaning->column].units);
        if (unit.scale != 0 || !meaning->needs_unit) {
            const int rank = (find_word(&words, SECOND_BEST) < 0 ? 8 : 0) + 2 * meaning->rank;
            return (struct heading){meaning->column, rank + (unit.scale > 0), unit.scale,
                                    unit.offset};
        }
    }
    return (struct heading){0};
}

const char *heading_name(enum log_column column)
{
    return columns[column].name;
}

const char *heading_unit(enum log_column column)
{
    return columns[column].symbol;
}
