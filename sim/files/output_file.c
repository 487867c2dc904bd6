#include "sim/files/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool output_is_stream(const char *path)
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
    if (output_is_stream(path) || realpath(path, file->path) == NULL) {
        snprintf(file->path, sizeof file->path, "%s", path);
    }
    if (!output_is_stream(path)) {
        snprintf(file->temporary, sizeof file->temporary, "%s.%ld.part", file->path, (long)writer);
    }
}

/* While a file has its temporary name, a signal would leave it behind. */
static sigset_t hold_signals(void)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    return before;
}

static bool open_named(struct output_file *file, const char *path, struct error *err)
{
    file->is_nameless = false;
    file->stream = file->temporary[0] != '\0' ? fopen(file->temporary, "w") : fopen(path, "a");
    return file->stream != NULL || fail_in(err, path, "cannot be written: %s%s", strerror(errno),
                                           errno == ENOENT ? "; create its folder first" : "");
}

/* Such a file goes with its process, however that ends. NFS and FAT have none. */
static bool open_nameless(struct output_file *file)
{
    char path[PATH_MAX];
    const char *folder = dirname(memcpy(path, file->path, sizeof path));
    const int fd = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    file->stream = fd >= 0 ? fdopen(fd, "w") : NULL;
    file->is_nameless = file->stream != NULL;
    if (fd >= 0 && file->stream == NULL) {
        close(fd);
    }
    return file->is_nameless;
}

bool output_open(struct output_file *file, const char *path, struct error *err)
{
    name_files(file, path, getpid());
    return (file->temporary[0] != '\0' && open_nameless(file)) || open_named(file, path, err);
}

/* A link cannot replace a file, so the temporary name comes first. */
static bool give_name(const struct output_file *file)
{
    char opened[32];
    snprintf(opened, sizeof opened, "/proc/self/fd/%d", fileno(file->stream));
    unlink(file->temporary);
    return linkat(AT_FDCWD, opened, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) == 0;
}

bool output_commit(struct output_file *file, struct error *err)
{
    const bool renamed = file->temporary[0] != '\0';
    bool ok = fflush(file->stream) == 0 && !ferror(file->stream) &&
              (!renamed || fsync(fileno(file->stream)) == 0);
    const sigset_t mask = hold_signals();
    ok = ok && (!file->is_nameless || give_name(file));
    ok = fclose(file->stream) == 0 && ok;
    ok = ok && (!renamed || rename(file->temporary, file->path) == 0);
    if (!ok) {
        error_set(err, (struct location){file->path, 0, 0}, "cannot be written: %s",
                  strerror(errno));
        unlink(file->temporary);
    }
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return ok;
}

void output_abandon(struct output_file *file)
{
    fclose(file->stream);
    unlink(file->temporary);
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
    output_abandon(&file);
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
    name_files(&file, path, getpid());
    const sigset_t mask = hold_signals();
    const bool ok = open_named(&file, path, err);
    if (ok) {
        output_abandon(&file);
    }
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return ok;
}

void output_remove_leftover(const char *path, pid_t writer)
{
    struct output_file file;
    name_files(&file, path, writer);
    unlink(file.temporary);
}
