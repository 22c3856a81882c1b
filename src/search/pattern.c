#include "search/pattern.h"

#include "text/fold.h"

static bool compile_string(kmp_job *job, kmp_pattern *pattern) {
  kmp_bytes string = pattern->source;
  if (pattern->fold) {
    pattern->folded = kmp_allocate(job, 1, sizeof *pattern->folded);
    if (!pattern->folded)
      return false;
    *pattern->folded = (kmp_folded_string){0};
    if (!kmp_fold_append(job, &pattern->folded->bytes, string, pattern->fold))
      return false;
    string = kmp_buffer_bytes(&pattern->folded->bytes);
  }
  pattern->literal = (kmp_literal){.bytes = string.bytes, .size = string.size};
  if (!pattern->fold && string.size > 0)
    pattern->literal = kmp_rare_literal(string);
  pattern->longest = string.size;
  return true;
}

static bool compile_list(kmp_job *job, kmp_pattern *pattern, kmp_list *list) {
  pattern->dictionary =
      kmp_new_dictionary(job, list, pattern->fold, pattern->variant & KMP_FOR_CENSOR);
  if (pattern->dictionary)
    pattern->longest = pattern->dictionary->longest;
  return pattern->dictionary != NULL;
}

kmp_pattern *kmp_compile(kmp_job *job, kmp_bytes source, unsigned variant, kmp_list *list) {
  kmp_pattern *pattern = kmp_allocate(job, sizeof *pattern + source.size, 1);
  if (!pattern)
    return NULL;
  *pattern = (kmp_pattern){.kernel = job->kernel,
                           .variant = variant,
                           .fold = variant & KMP_FOLDS,
                           .references = 1,
                           .source = {memcpy(pattern + 1, source.bytes, source.size), source.size}};
  if (list ? compile_list(job, pattern, list) : compile_string(job, pattern))
    return pattern;
  kmp_release_pattern(pattern);
  return NULL;
}

uint64_t kmp_pattern_memory(const kmp_pattern *pattern) {
  uint64_t own = sizeof *pattern + pattern->source.size;
  if (pattern->dictionary)
    return own + kmp_dictionary_memory(pattern->dictionary);
  uint64_t borders = (pattern->longest + UINT64_C(1)) * sizeof(uint32_t);
  return own + borders +
         (pattern->folded ? sizeof *pattern->folded + pattern->folded->bytes.capacity : 0);
}

void kmp_release_pattern(void *pattern) {
  kmp_pattern *self = pattern;
  if (!self || --self->references > 0)
    return;
  if (self->dictionary)
    kmp_free_dictionary(self->dictionary);
  kmp_array_free(&self->borders);
  if (self->folded) {
    kmp_buffer_free(&self->folded->bytes);
    kmp_free(self->folded);
  }
  kmp_free(self);
}
