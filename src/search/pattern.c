/* Allocates and frees the part of a pattern that all kinds share. */
#include "search/pattern.h"

void *kmp_new_pattern(kmp_job *job, kmp_pattern_kind kind, size_t size, kmp_bytes source,
                      kmp_fold fold) {
  KMP_ASSERT(size >= sizeof(kmp_pattern) && size % _Alignof(kmp_folder) == 0);
  /* One block holds the struct, then the folder, then the source. */
  size_t source_offset = size + (kmp_changes_text(fold) ? sizeof(kmp_folder) : 0);
  uint8_t *block = kmp_allocate(job, (uint64_t)source_offset + source.size, 1);
  if (!block)
    return NULL;
  kmp_pattern *pattern = memset(block, 0, size);
  pattern->kind = kind;
  pattern->references = 1;
  pattern->source =
      (kmp_bytes){memcpy(block + source_offset, source.bytes, source.size), source.size};
  pattern->memory = source_offset + source.size;
  if (kmp_changes_text(fold)) {
    pattern->folder = (void *)(block + size);
    pattern->memory += KMP_MEMO_ENTRIES * sizeof(kmp_folded);
    kmp_start_folder(pattern->folder, fold);
  }
  return pattern;
}

void kmp_set_inner_pattern(kmp_pattern *pattern, const struct kmp_stage *stage,
                           kmp_pattern *inner) {
  KMP_ASSERT(!pattern->folder && !pattern->inner);
  pattern->stage = stage;
  pattern->inner = kmp_share(inner);
  pattern->variant = inner->variant;
  pattern->folder = inner->folder;
  pattern->dictionary = inner->dictionary;
  pattern->is_caseless = inner->is_caseless;
  pattern->longest = inner->longest;
  pattern->memory += inner->memory;
}

/* NOLINTNEXTLINE(misc-no-recursion): patterns nest only as deep as a stream has stages */
void kmp_release_pattern(void *pattern) {
  kmp_pattern *self = pattern;
  KMP_ASSERT(!self || self->references > 0);
  if (!self || --self->references > 0)
    return;
  if (self->free_parts)
    self->free_parts(self);
  if (self->inner)
    kmp_release_pattern(self->inner);
  else if (self->folder)
    kmp_free_folder(self->folder);
  kmp_free(self);
}
