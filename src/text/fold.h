/* Text as nocase and noaccent see it, a character at a time. */
#ifndef KMP_TEXT_FOLD_H
#define KMP_TEXT_FOLD_H

#include "base/buffer.h"
#include "text/unicode.h"
#include "text/utf8.h"

/* One character's folded UTF-8. It may point into itself, so it cannot be copied. */
typedef struct {
  const uint8_t *bytes;
  size_t size; /* 0 for a skipped mark */
  uint8_t room[KMP_MAX_FOLDED_CODES * KMP_MAX_CODE_SIZE];
} kmp_folded;

KMP_PRIVATE size_t kmp_fold_beyond_ascii(kmp_bytes text, size_t offset, unsigned fold,
                                         kmp_folded *folded);

/* Folds the character that begins at `offset` and returns its end. An invalid one stays as is. */
KMP_INLINE size_t kmp_fold_character(kmp_bytes text, size_t offset, unsigned fold,
                                     kmp_folded *folded) {
  unsigned byte = text.bytes[offset];
  if (byte >= 0x80 || !kmp_is_boundary(text, offset + 1))
    return kmp_fold_beyond_ascii(text, offset, fold, folded);
  folded->room[0] = (uint8_t)(byte | ((fold & KMP_NOCASE) & (byte - 'A' < 26)) << 5);
  folded->bytes = folded->room;
  folded->size = 1;
  return offset + 1;
}

/* Folds eight ASCII bytes at once. */
KMP_INLINE void kmp_fold_ascii(uint8_t *folded, const uint8_t *bytes, unsigned fold) {
  uint64_t word = 0;
  memcpy(&word, bytes, sizeof word);
  uint64_t is_upper = (word + KMP_EVERY_BYTE(0x80 - 'A')) & ~(word + KMP_EVERY_BYTE(0x7F - 'Z'));
  if (fold & KMP_NOCASE)
    word |= (is_upper & KMP_EVERY_BYTE(0x80)) >> 2;
  memcpy(folded, &word, sizeof word);
}

/* The first boundary from `offset` on that no skipped mark follows. */
KMP_PRIVATE size_t kmp_skip_marks(kmp_job *job, kmp_bytes text, size_t offset, unsigned fold);

KMP_PRIVATE bool kmp_fold_append(kmp_job *job, kmp_buffer *buffer, kmp_bytes text, unsigned fold);

#endif
