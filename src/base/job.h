/* A job is one call of a SQL function: its memory, its interruption and its first failure.
 *
 * A function that fails records why in the job and returns false, NULL or a meaningless number. */
#ifndef KMP_BASE_JOB_H
#define KMP_BASE_JOB_H

#include "base/compiler.h"

#include <stdarg.h>

typedef enum {
  KMP_OK,
  KMP_NO_MEMORY,
  KMP_INTERRUPTED,
  KMP_RESULT_TOO_BIG,
  KMP_LIST_TOO_BIG,
  KMP_REFUSED,    /* with a message */
  KMP_HOST_FAILED /* with a message and the host's own code */
} kmp_status;

typedef struct {
  const struct kmp_kernel *kernel;
  const void *caller; /* the host layer notes here which function was called */
  size_t work;        /* the steps that have been done since the last poll */
  kmp_status status;
  int host_code;
  char *message;
} kmp_job;

/* The services of the host, which is SQLite. All memory comes from there, so that the host's limits
 * apply to it. */
typedef struct {
  void *(*resize)(void *memory, uint64_t size);
  void (*release)(void *memory);
  char *(*format)(const char *format, va_list arguments);
  kmp_status (*poll)(const kmp_job *job);
} kmp_host;

/* This must be called before the first job, and never while one runs. */
KMP_PRIVATE void kmp_set_host(const kmp_host *host);

/* A job asks whether it has been interrupted after this many steps, such as bytes read. That is a
 * fraction of a second, even if every step misses the CPU's caches. */
enum { KMP_SLICE = 1 << 21 };

/* The size of the largest block. SQLite refuses to allocate a little less than 2 GiB. */
#define KMP_MAX_ALLOCATION UINT64_C(0x7FFFFE00)

/* It works like realloc: on failure it returns NULL, and `memory` is still the caller's. */
KMP_PRIVATE void *kmp_resize(kmp_job *job, void *memory, uint64_t size);
KMP_PRIVATE void kmp_free(void *memory);
/* Asks the host whether to go on. */
KMP_PRIVATE bool kmp_poll(kmp_job *job);
/* Fails the job with a message in the format of sqlite3_mprintf. An earlier failure stands: what
 * seems wrong after it may only be its effect. */
KMP_PRIVATE bool kmp_refuse(kmp_job *job, const char *format, ...);
KMP_PRIVATE void kmp_forget_failure(kmp_job *job);

KMP_INLINE void *kmp_allocate(kmp_job *job, uint64_t count, size_t item_size) {
  return kmp_resize(job, NULL, count * item_size);
}

/* Records a failure, unless there is an earlier one, and returns false. */
KMP_INLINE bool kmp_fail(kmp_job *job, kmp_status status) {
  if (job->status == KMP_OK)
    job->status = status;
  return false;
}

/* Counts steps of work, and polls when that is due. If it is false, the job must stop. */
KMP_INLINE bool kmp_tick(kmp_job *job, size_t steps) {
  job->work += steps;
  return KMP_LIKELY(job->work < KMP_SLICE) || kmp_poll(job);
}

/* Where a loop from `from` to `to` should pause to tick. */
KMP_INLINE size_t kmp_pause_before(size_t from, size_t to) {
  return kmp_min(to, from + KMP_SLICE);
}

/* A memcpy that can be interrupted, since filling a new gigabyte takes seconds. */
KMP_INLINE void kmp_copy(kmp_job *job, uint8_t *target, const uint8_t *source, size_t size) {
  for (; KMP_UNLIKELY(size > KMP_SLICE); size -= KMP_SLICE) {
    if (!kmp_poll(job))
      return;
    memcpy(target + size - KMP_SLICE, source + size - KMP_SLICE, KMP_SLICE);
  }
  memcpy(target, source, size);
}

#endif
