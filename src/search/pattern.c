#include "search/pattern.h"

/* As for Chinese, Arabic or numbers. */
static bool has_no_case(kmp_job *job, kmp_bytes string) {
  for (size_t at = 0; at < string.size && kmp_tick(job, 8);) {
    uint32_t code = 0;
    at = kmp_code_after(string, at, &code);
    if (code == KMP_INVALID_CODE || (code < 0x80 ? (code | 0x20) - 'a' < 26 : kmp_has_case(code)))
      return false;
  }
  return job->status == KMP_OK;
}

static bool is_caseless(kmp_job *job, kmp_bytes source, const kmp_list *list) {
  for (size_t i = 0; list && i < kmp_strings_count(&list->keywords); i++) {
    if (!has_no_case(job, kmp_string_at(&list->keywords, i)))
      return false;
  }
  return list || has_no_case(job, source);
}

static bool start_folding(kmp_job *job, kmp_pattern *pattern) {
  pattern->folding = kmp_allocate(job, 1, sizeof *pattern->folding);
  if (!pattern->folding)
    return false;
  *pattern->folding = (kmp_folding){0};
  kmp_start_folder(&pattern->folding->folder, pattern->fold);
  return true;
}

static bool compile_string(kmp_job *job, kmp_pattern *pattern) {
  kmp_bytes string = pattern->source;
  kmp_folding *folding = pattern->folding;
  if (folding) {
    if (!kmp_fold_append(job, &folding->folder, &folding->bytes, string, KMP_MAX_ALLOCATION - 1,
                         KMP_NO_MEMORY))
      return false;
    string = kmp_buffer_bytes(&folding->bytes);
    kmp_focus_folder(&folding->folder, string);
  }
  pattern->literal = (kmp_literal){.bytes = string.bytes, .size = string.size};
  pattern->longest = string.size;
  if (string.size > 0 && folding)
    kmp_set_quick_literal(&folding->head, kmp_slice(string, 0, kmp_min(string.size, KMP_HEAD)));
  else if (string.size > 0)
    pattern->literal = kmp_rare_literal(string);
  return true;
}

static bool compile_list(kmp_job *job, kmp_pattern *pattern, kmp_list *list) {
  pattern->dictionary =
      kmp_new_dictionary(job, list, pattern->folding ? &pattern->folding->folder : NULL,
                         pattern->variant & KMP_FOR_CENSOR);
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
  pattern->is_caseless =
      pattern->fold == KMP_NOCASE && !(variant & KMP_FOR_CENSOR) && is_caseless(job, source, list);
  pattern->fold = pattern->is_caseless ? 0 : pattern->fold;
  if ((!pattern->fold || start_folding(job, pattern)) &&
      (list ? compile_list(job, pattern, list) : compile_string(job, pattern)))
    return pattern;
  kmp_release_pattern(pattern);
  return NULL;
}

kmp_pattern *kmp_add_exceptions(kmp_job *job, kmp_pattern *base, kmp_pattern *allowed) {
  kmp_pattern *pattern = kmp_allocate(job, 1, sizeof *pattern);
  if (!pattern)
    return NULL;
  *pattern = *base;
  pattern->base = kmp_share(base);
  pattern->allowed = kmp_share(allowed);
  pattern->references = 1;
  return pattern;
}

uint64_t kmp_pattern_memory(const kmp_pattern *pattern) {
  uint64_t own = sizeof *pattern + pattern->source.size;
  if (pattern->folding)
    own += sizeof *pattern->folding + pattern->folding->bytes.capacity +
           KMP_MEMO_ENTRIES * sizeof(kmp_folded);
  return own + (pattern->dictionary ? kmp_dictionary_memory(pattern->dictionary)
                                    : (pattern->longest + UINT64_C(1)) * sizeof(uint32_t));
}

/* NOLINTNEXTLINE(misc-no-recursion): exceptions nest only so deep */
void kmp_release_pattern(void *pattern) {
  kmp_pattern *self = pattern;
  if (!self || --self->references > 0)
    return;
  if (self->base) {
    kmp_release_pattern(self->base);
    kmp_release_pattern(self->allowed);
    kmp_free(self);
    return;
  }
  if (self->dictionary)
    kmp_free_dictionary(self->dictionary);
  kmp_array_free(&self->borders);
  if (self->folding) {
    kmp_free_folder(&self->folding->folder);
    kmp_buffer_free(&self->folding->bytes);
    kmp_free(self->folding);
  }
  kmp_free(self);
}
