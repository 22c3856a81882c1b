#include "cache/compiled.h"

kmp_shared_list *kmp_new_shared_list(kmp_job *job) {
  kmp_shared_list *list = kmp_allocate(job, 1, sizeof *list);
  if (list)
    *list = (kmp_shared_list){.references = 1};
  return list;
}

void kmp_release_shared_list(kmp_shared_list *list) {
  if (!list || --list->references > 0)
    return;
  kmp_list_free(&list->list);
  kmp_free(list);
}

kmp_compiled *kmp_compile(kmp_job *job, kmp_bytes source, unsigned variant, kmp_shared_list *list) {
  kmp_compiled *self = kmp_allocate(job, sizeof *self + source.size, 1);
  if (!self)
    return NULL;
  self->kernel = job->kernel;
  self->variant = variant;
  self->references = 1;
  self->list = list;
  self->source_size = source.size;
  memcpy(self->source, source.bytes, source.size);
  if (list)
    list->references++;

  unsigned fold = variant & KMP_FOLDS;
  if (list ? kmp_compile_list(job, &self->pattern, &list->list, fold, variant & KMP_FOR_CENSOR)
           : kmp_compile_string(job, &self->pattern, (kmp_bytes){self->source, source.size}, fold))
    return self;
  kmp_release_compiled(self);
  return NULL;
}

uint64_t kmp_compiled_memory(const kmp_compiled *compiled) {
  return sizeof *compiled + compiled->source_size + kmp_pattern_memory(&compiled->pattern) +
         (compiled->list ? kmp_list_memory(&compiled->list->list) : 0);
}

void kmp_release_compiled(void *compiled) {
  kmp_compiled *self = compiled;
  if (!self || --self->references > 0)
    return;
  kmp_free_pattern(&self->pattern);
  kmp_release_shared_list(self->list);
  kmp_free(self);
}
