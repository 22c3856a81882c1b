/* Passes what a job needs on to the host: memory, messages, and the question whether to go on. */
#include "base/job.h"

static const kmp_host *current_host;

void kmp_set_host(const kmp_host *host) {
  current_host = host;
}

void *kmp_resize(kmp_job *job, void *memory, uint64_t size) {
  /* Size 0 would be an order to free. */
  void *resized = current_host->resize(memory, size > 0 ? size : 1);
  if (!resized)
    kmp_fail(job, KMP_NO_MEMORY);
  return resized;
}

void kmp_free(void *memory) {
  current_host->release(memory);
}

bool kmp_poll(kmp_job *job) {
  if (job->status == KMP_OK)
    job->status = current_host->poll(job);
  if (job->status == KMP_OK)
    job->work = 0;
  return job->status == KMP_OK;
}

bool kmp_refuse(kmp_job *job, const char *format, ...) {
  if (job->status != KMP_OK)
    return false;
  va_list arguments;
  va_start(arguments, format);
  job->message = current_host->format(format, arguments);
  va_end(arguments);
  return kmp_fail(job, job->message ? KMP_REFUSED : KMP_NO_MEMORY);
}

void kmp_forget_failure(kmp_job *job) {
  kmp_free(job->message);
  job->message = NULL;
  job->status = KMP_OK;
}
