// Preloaded into a program, this makes each operation on a file below SLOW_FOLDER take 5 ms, as on a network drive.
// Operations overlap, as they do there. Nothing is cached, which is harsher than a real mount.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

enum { most_descriptors = 65536, delay_microseconds = 5000 };
static char slow_descriptors[most_descriptors];

static int is_slow(const char *path) {
  const char *folder = getenv("SLOW_FOLDER");
  return folder && path && strncmp(path, folder, strlen(folder)) == 0;
}

static int is_slow_descriptor(int fd) { return fd >= 0 && fd < most_descriptors && slow_descriptors[fd]; }

static void wait_if(int slow) {
  if (slow) usleep(delay_microseconds);
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  int mode = va_arg(rest, int);
  va_end(rest);
  wait_if(is_slow(path));
  int fd = REAL(open64)(path, flags, mode);
  if (fd >= 0 && fd < most_descriptors) slow_descriptors[fd] = is_slow(path);
  return fd;
}

static void closing(int fd) {
  if (!is_slow_descriptor(fd)) return;
  slow_descriptors[fd] = 0;
  wait_if(1);
}

int close(int fd) {
  closing(fd);
  return REAL(close)(fd);
}

ssize_t read(int fd, void *buffer, size_t size) {
  wait_if(is_slow_descriptor(fd));
  return REAL(read)(fd, buffer, size);
}

ssize_t pread64(int fd, void *buffer, size_t size, off64_t at) {
  wait_if(is_slow_descriptor(fd));
  return REAL(pread64)(fd, buffer, size, at);
}

int scandir64(const char *path, struct dirent64 ***list, int (*keep)(const struct dirent64 *),
              int (*compare)(const struct dirent64 **, const struct dirent64 **)) {
  wait_if(is_slow(path));
  return REAL(scandir64)(path, list, keep, compare);
}

int inotify_add_watch(int fd, const char *path, unsigned mask) {
  wait_if(is_slow(path));
  return REAL(inotify_add_watch)(fd, path, mask);
}

// Node makes these two calls directly.
long syscall(long number, ...) {
  long words[6];
  va_list rest;
  va_start(rest, number);
  for (int at = 0; at < 6; at++) words[at] = va_arg(rest, long);
  va_end(rest);
  if (number == SYS_statx) wait_if(is_slow((const char *)words[1]) || is_slow_descriptor(words[0]));
  if (number == SYS_close) closing(words[0]);
  static long (*real)(long, ...);
  if (!real) real = REAL(syscall);
  return real(number, words[0], words[1], words[2], words[3], words[4], words[5]);
}
