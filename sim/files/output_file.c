#include "sim/files/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_stream(const char *path)
{
    struct stat status;
    /* /dev/stdout may lead to a regular file, which its opener must go on seeing. */
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

static void name_files(struct output_file *file, const char *path, pid_t writer)
{
    file->temporary[0] = '\0';
    /* Renaming over a symbolic link would replace the link, not the file that it names. */
    if (is_stream(path) || realpath(path, file->path) == NULL) {
        snprintf(file->path, sizeof file->path, "%s", path);
    }
    if (!is_stream(path)) {
        snprintf(file->temporary, sizeof file->temporary, "%s.%ld.part", file->path, (long)writer);
    }
}

bool output_open(struct output_file *file, const char *path, struct error *err)
{
    name_files(file, path, getpid());
    file->stream = file->temporary[0] != '\0' ? fopen(file->temporary, "w") : fopen(path, "a");
    return file->stream != NULL || fail_in(err, path, "cannot be written: %s%s", strerror(errno),
                                           errno == ENOENT ? "; create its folder first" : "");
}

bool output_commit(struct output_file *file, struct error *err)
{
    const bool renamed = file->temporary[0] != '\0';
    bool ok = fflush(file->stream) == 0 && !ferror(file->stream) &&
              (!renamed || fsync(fileno(file->stream)) == 0);
    ok = fclose(file->stream) == 0 && ok;
    ok = ok && (!renamed || rename(file->temporary, file->path) == 0);
    if (!ok) {
        error_set(err, (struct location){file->path, 0, 0}, "cannot be written: %s",
                  strerror(errno));
        unlink(file->temporary);
    }
    return ok;
}

bool output_write(const char *path, bool (*write)(FILE *out, const void *context),
                  const void *context, struct error *err)
{
    struct output_file file;
    if (!output_open(&file, path, err)) {
        return false;
    }
    if (write(file.stream, context)) {
        return output_commit(&file, err);
    }
    fclose(file.stream);
    unlink(file.temporary);
    return fail_in(err, path, "cannot be written: out of memory");
}

bool output_check(const char *path, struct error *err)
{
    struct output_file file;
    struct stat status;
    /* Opening a pipe and closing it again would end its reader. */
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)) {
        return true;
    }
    if (!output_open(&file, path, err)) {
        return false;
    }
    fclose(file.stream);
    unlink(file.temporary);
    return true;
}

void output_remove_leftover(const char *path, pid_t writer)
{
    struct output_file file;
    name_files(&file, path, writer);
    unlink(file.temporary);
}
