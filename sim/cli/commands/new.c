/* packsim new: copies the starter project into a new folder. */
#include <errno.h>
#include <fts.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/cli/command.h"
#include "sim/files/output_file.h"
#include "sim/input/text.h"

#define MAX_TEMPLATE_BYTES ((size_t)1 << 20)

struct entry {
    const char *source;
    const char *target;
    bool is_folder;
};

struct project {
    struct entry *entries; /* each folder comes before what it holds */
    size_t count;
};

static bool list_templates(struct project *project, struct invocation *call, const char *folder,
                           struct error *err)
{
    char *const roots[] = {arena_format(&call->arena, "%s/examples/starter", call->library.share),
                           NULL};
    FTS *walk = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, NULL);
    bool ok = walk != NULL;
    for (FTSENT *found = NULL; ok && (found = fts_read(walk)) != NULL;) {
        const int info = found->fts_info;
        ok = info == FTS_F || info == FTS_D || info == FTS_DP;
        /* Somebody may have run make among the templates. */
        if (strcmp(found->fts_name, "build") == 0) {
            fts_set(walk, found, FTS_SKIP);
        } else if (info != FTS_DP) {
            *ARENA_APPEND(&call->arena, project->entries, project->count) = (struct entry){
                arena_format(&call->arena, "%s", found->fts_path),
                arena_format(&call->arena, "%s%s", folder, found->fts_path + strlen(roots[0])),
                info == FTS_D};
        }
    }
    if (walk != NULL) {
        fts_close(walk);
    }
    return ok || fail_in(err, roots[0], "cannot be read; run make or make install");
}

static bool check_free(const struct entry *entry, struct error *err)
{
    struct stat status;
    const bool is_usable_folder =
        entry->is_folder && stat(entry->target, &status) == 0 && S_ISDIR(status.st_mode);
    return is_usable_folder || lstat(entry->target, &status) != 0 ||
           fail_in(err, entry->target, "already exists, so nothing was written; name a new folder");
}

static bool create(const struct entry *entry, struct arena *arena, struct error *err)
{
    if (entry->is_folder) {
        return mkdir(entry->target, 0777) == 0 || errno == EEXIST ||
               fail_in(err, entry->target, "cannot be created: %s%s", strerror(errno),
                       errno == ENOENT ? "; create the folder above it first" : "");
    }
    const char *text = text_load(arena, entry->source, MAX_TEMPLATE_BYTES, err);
    struct output_file file;
    if (text == NULL || !output_open(&file, entry->target, err)) {
        return false;
    }
    fputs(text, file.stream);
    return output_commit(&file, err);
}

static enum exit_status create_project(struct invocation *call)
{
    struct project project = {0};
    struct error err;
    if (call->arguments.count != 1 || call->arguments.paths[0][0] == '\0') {
        return complain(&(struct error){"name one folder, as in: packsim new my-bms"},
                        EXIT_BAD_INPUT);
    }
    const char *folder = call->arguments.paths[0];
    if (!list_templates(&project, call, folder, &err)) {
        return complain(&err, EXIT_BROKEN);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < project.count; i++) {
        ok = check_free(&project.entries[i], &err);
    }
    for (size_t i = 0; ok && i < project.count; i++) {
        ok = create(&project.entries[i], &call->arena, &err);
    }
    if (!ok) {
        return complain(&err, EXIT_BAD_INPUT);
    }
    printf("Wrote a BMS with its tests to %s. Run \"make test\" there; README.md tells more.\n",
           text_printable(&call->arena, folder));
    return EXIT_PASSED;
}

static const struct option_help options[] = {{0}};

const struct command new_command = {
    .name = "new",
    .arguments = "FOLDER",
    .summary = "Starts a project: a small BMS with its board, scenarios, Makefile and CI job.\n"
               "If any of its files exists already, nothing is written.",
    .example = "packsim new my-bms && make -C my-bms test",
    .options = options,
    .run = create_project,
};
