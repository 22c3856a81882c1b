/* The next array of Knuth, Morris and Pratt.
 *
 * A border of a string is a shorter string that is both its prefix and its suffix. Entry n of the
 * array is the length of the longest border of the first n symbols. For "ababc" the entries 0 to 5
 * are 0 0 0 1 2 0. A symbol has `width` bytes: 1, or 4 for a number that stands for a character. */
#ifndef KMP_STRING_BORDERS_H
#define KMP_STRING_BORDERS_H

#include "base/array.h"

KMP_INLINE uint32_t kmp_symbol_at(const void *symbols, size_t width, size_t index) {
  return width == 1 ? ((const uint8_t *)symbols)[index] : ((const uint32_t *)symbols)[index];
}

/* One step of KMP. The first `matched` symbols have been matched, which is fewer than all, and
 * `symbol` follows. Returns how many are matched then. */
KMP_INLINE size_t kmp_extend(const kmp_array *borders, const void *symbols, size_t width,
                             size_t matched, uint32_t symbol) {
  while (kmp_symbol_at(symbols, width, matched) != symbol) {
    if (matched == 0)
      return 0;
    matched = *kmp_array_at(borders, matched);
  }
  return matched + 1;
}

/* Fills the entries from 0 to `count`. */
KMP_INLINE bool kmp_fill_borders(kmp_job *job, kmp_array *borders, const void *symbols,
                                 size_t width, size_t count) {
  KMP_ASSERT(count > 0);
  *kmp_array_at(borders, 0) = *kmp_array_at(borders, 1) = 0;
  for (size_t done = 1, border = 0; done < count;) {
    size_t pause = kmp_pause_before(done, count);
    if (!kmp_tick(job, pause - done))
      return false;
    for (; done < pause; done++) {
      border = kmp_extend(borders, symbols, width, border, kmp_symbol_at(symbols, width, done));
      *kmp_array_at(borders, done + 1) = (uint32_t)border;
    }
  }
  return true;
}

/* Allocates and fills the array of a string that is not empty. On failure, nothing stays
 * allocated. */
KMP_PRIVATE bool kmp_build_borders(kmp_job *job, kmp_array *borders, kmp_bytes string);

KMP_INLINE uint64_t kmp_borders_memory(size_t size) {
  return (size + UINT64_C(1)) * sizeof(uint32_t);
}

/* A string with its next array. Most searches never need the array, so it is built on demand. */
typedef struct {
  kmp_bytes string;
  kmp_array borders;
} kmp_matcher;

KMP_INLINE bool kmp_has_borders(const kmp_matcher *matcher) {
  return matcher->borders.first != NULL;
}

KMP_INLINE bool kmp_ensure_borders(kmp_job *job, kmp_matcher *matcher) {
  return kmp_has_borders(matcher) || kmp_build_borders(job, &matcher->borders, matcher->string);
}

/* One step of KMP. Unlike kmp_extend, it can go on from a whole match. */
KMP_INLINE size_t kmp_matcher_step(const kmp_matcher *matcher, size_t matched, uint8_t byte) {
  KMP_ASSERT(kmp_has_borders(matcher) && matched <= matcher->string.size);
  if (matched == matcher->string.size)
    matched = *kmp_array_at(&matcher->borders, matched);
  return kmp_extend(&matcher->borders, matcher->string.bytes, 1, matched, byte);
}

#endif
