/* The boundaries of syllables. */
#include "text/syllable.h"

/* Whether a consonant at `offset` is stacked on an earlier one: rule GB9c of UAX #29. To take
 * constant time, it looks back over no more marks than stream-safe text has in a row (UAX #15). */
static bool is_stacked(kmp_bytes text, size_t offset) {
  enum { MOST_MARKS = 30 };
  bool has_virama = false;
  for (size_t marks = 0; offset > 0 && marks <= MOST_MARKS; marks++) {
    uint32_t code = 0;
    offset = kmp_code_before(text, offset, &code);
    kmp_traits traits = kmp_traits_of(code);
    if (!(traits.flags & KMP_MAY_BE_IN_STACK))
      return has_virama && traits.role == KMP_CONSONANT;
    has_virama |= traits.role == KMP_VIRAMA;
  }
  return false;
}

bool kmp_continues_syllable(kmp_bytes text, size_t offset) {
  kmp_traits traits = kmp_traits_at(text, offset);
  return traits.flags & KMP_IS_MARK || traits.role == KMP_VOWEL_AM ||
         (traits.role == KMP_CONSONANT && is_stacked(text, offset));
}

size_t kmp_finish_syllable(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  KMP_ASSERT(folder->fold.normalize);
  while (kmp_is_inside_syllable(text, offset) && kmp_tick(job, 1))
    offset = kmp_cluster_end(job, folder, text, offset);
  return offset;
}

size_t kmp_sure_syllable(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  size_t at = kmp_sure_cluster(job, folder, text, offset);
  while (kmp_is_inside_syllable(text, at) && kmp_tick(job, 1))
    at = kmp_sure_cluster(job, folder, text, at - 1);
  return at;
}

size_t kmp_syllable_start(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset < text.size);
  size_t start = kmp_sure_syllable(job, folder, text, offset);
  for (size_t end = start; end <= offset && kmp_tick(job, 1);) {
    start = end;
    end = kmp_finish_syllable(job, folder, text, kmp_cluster_end(job, folder, text, start));
  }
  return start;
}
