#include "sim/files/library.h"

#include <errno.h>
#include <fts.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "sim/input/suggest.h"
#include "sim/input/text.h"

bool library_locate(struct library *library, struct arena *arena, struct error *err)
{
    static const struct library layouts[] = {
        {"share", "firmware/reference.so"},
        {"../share/packsim", "../lib/packsim/reference.so"},
    };
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) < 0) {
        return fail_with(err, "cannot find the program's own folder: %s", strerror(errno));
    }
    for (size_t i = 0; i < LENGTH_OF(layouts); i++) {
        library->share = path_beside(arena, program, layouts[i].share);
        library->firmware = path_beside(arena, program, layouts[i].firmware);
        if (access(arena_format(arena, "%s/boards", library->share), R_OK) == 0) {
            return true;
        }
    }
    return fail_with(err, "the boards that ship with %s are missing; run make or make install",
                     program);
}

static bool add_paths(struct path_list *list, struct arena *arena, const char *path,
                      const char *suffix, struct error *err);

static const char *suffix_of(const char *kind)
{
    return strcmp(kind, "dbc") == 0 ? ".dbc" : ".json";
}

static const char *folder_of(const struct library *library, struct arena *arena, const char *kind)
{
    return arena_format(arena, strcmp(kind, "dbc") == 0 ? "%s/%s" : "%s/%ss", library->share, kind);
}

static const char *stem_of(struct arena *arena, const char *path, const char *suffix)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    return arena_strndup(arena, name,
                         strlen(name) - (text_has_suffix(name, suffix) ? strlen(suffix) : 0));
}

struct path_list library_ids(const struct library *library, struct arena *arena, const char *kind)
{
    struct path_list list = {0};
    struct error ignored;
    add_paths(&list, arena, folder_of(library, arena, kind), suffix_of(kind), &ignored);
    for (size_t i = 0; i < list.count; i++) {
        list.paths[i] = stem_of(arena, list.paths[i], suffix_of(kind));
    }
    return list;
}

const char *library_find(const struct library *library, struct arena *arena, const char *kind,
                         const char *name, struct location at, struct error *err)
{
    const bool is_path = strchr(name, '/') != NULL || text_has_suffix(name, suffix_of(kind));
    const char *path = is_path ? path_beside(arena, at.file, name)
                               : arena_format(arena, "%s/%s%s", folder_of(library, arena, kind),
                                              name, suffix_of(kind));
    if (access(path, R_OK) == 0) {
        return path;
    }
    if (is_path) {
        error_set(err, at, "cannot open the %s file %s: %s", kind, path, strerror(errno));
        return NULL;
    }
    struct path_list ids = library_ids(library, arena, kind);
    *ARENA_APPEND(arena, ids.paths, ids.count) = NULL;
    choose(name, kind, ids.paths, at, err);
    return NULL;
}

const char *path_beside(struct arena *arena, const char *from, const char *path)
{
    const char *slash = from != NULL && path[0] != '/' ? strrchr(from, '/') : NULL;
    return slash != NULL ? arena_format(arena, "%.*s/%s", (int)(slash - from), from, path) : path;
}

const char *path_stem(struct arena *arena, const char *path)
{
    return stem_of(arena, path, ".json");
}

/* Not the locale's order, which would deal cases to shards differently on different machines. */
static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static bool add_paths(struct path_list *list, struct arena *arena, const char *path,
                      const char *suffix, struct error *err)
{
    char *const roots[] = {arena_format(arena, "%s", path), NULL};
    FTS *walk = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (walk == NULL) {
        return fail_in(err, path, "cannot be opened: %s", strerror(errno));
    }
    bool ok = true;
    for (FTSENT *entry = NULL; ok && (entry = fts_read(walk)) != NULL;) {
        const bool named = entry->fts_level == FTS_ROOTLEVEL;
        const int info = entry->fts_info;
        const bool folder = info == FTS_D || info == FTS_DP || info == FTS_DC;
        if (!named && entry->fts_name[0] == '.') {
            fts_set(walk, entry, FTS_SKIP);
        } else if (info == FTS_NS || info == FTS_DNR || info == FTS_ERR) {
            ok = fail_in(err, entry->fts_path, "cannot be opened: %s", strerror(entry->fts_errno));
        } else if (!folder && (named || text_has_suffix(entry->fts_name, suffix))) {
            *ARENA_APPEND(arena, list->paths, list->count) =
                arena_format(arena, "%s", entry->fts_path);
        }
    }
    fts_close(walk);
    return ok;
}

bool path_list_add(struct path_list *list, struct arena *arena, const char *path, struct error *err)
{
    return add_paths(list, arena, path, ".json", err);
}
