// Preloaded, this logs each step that changes a file, and makes step number FAIL_AT fail: with SIGKILL if KILL is
// defined, and otherwise for want of space.

#define _GNU_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int fails(const char *step, const char *path, const char *other) {
    static atomic_int steps;
    dprintf(2, "step %s %s %s\n", step, basename(path), basename(other));
    if (++steps != atoi(getenv("FAIL_AT"))) return 0;
#ifdef KILL
    kill(getpid(), SIGKILL);
#endif
    errno = ENOSPC;
    return 1;
}

static int fails_on(const char *step, int file) {
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return file > 2 && readlink(link, path, sizeof path - 1) > 0 && path[0] == '/' && fails(step, path, "");
}

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

ssize_t write(int file, const void *bytes, size_t size) { return fails_on("write", file) ? -1 : REAL(write)(file, bytes, size); }
int fsync(int file) { return fails_on("sync", file) ? -1 : 0; }
int rename(const char *from, const char *to) { return fails("rename", from, to) ? -1 : REAL(rename)(from, to); }
int unlink(const char *path) { return fails("remove", path, "") ? -1 : REAL(unlink)(path); }
