/* The ends of a query's terms inside clusters and syllables. */
#include "text/term.h"

/* Whether a term may take only the first `used` bytes of `folded`, which is the folding of the
 * cluster that begins at `start`. */
static bool may_end_in_cluster(kmp_bytes text, size_t start, kmp_bytes folded, size_t used) {
  KMP_ASSERT(used > 0 && used < folded.size);
  if (folded.size > KMP_LONGEST_SYLLABLE || !kmp_is_boundary(folded, used))
    return false;
  unsigned role = kmp_traits_at(text, start).role;
  return role != KMP_PICTURE && role != KMP_FLAG_HALF &&
         kmp_traits_at(folded, used).role != KMP_KEYCAP;
}

kmp_term_end kmp_end_term_at(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset,
                             bool is_in_cluster) {
  KMP_ASSERT(folder->fold.query);
  if (!kmp_is_inside_syllable(text, offset))
    return (kmp_term_end){offset, is_in_cluster};
  /* The text is cut far enough beyond the limit that a character which begins there is whole. */
  text.size = kmp_min(text.size, offset + KMP_LONGEST_SYLLABLE + KMP_MAX_CODE_SIZE + 1);
  size_t end = kmp_finish_syllable(job, folder, text, offset);
  return (kmp_term_end){end - offset <= KMP_LONGEST_SYLLABLE ? end : offset, true};
}

kmp_term_end kmp_end_term_in_cluster(kmp_job *job, kmp_folder *folder, const kmp_window *window,
                                     kmp_bytes text, size_t offset) {
  const kmp_term_end nowhere = {KMP_NOWHERE, false};
  kmp_bytes folded = kmp_buffer_bytes(&window->folded);
  if (!kmp_is_boundary(folded, offset))
    return nowhere;
  /* The offset lies inside a cluster, and such a cluster has a shift at each of its ends. */
  const kmp_shift *start = kmp_last_shift_up_to(window, offset);
  const kmp_shift *end = start + 1;
  KMP_ASSERT(start->is_one_cluster && start->folded < offset && offset < end->folded);
  if (!may_end_in_cluster(text, start->origin, kmp_slice(folded, start->folded, end->folded),
                          offset - start->folded))
    return nowhere;
  return kmp_end_term_at(job, folder, text, end->origin, true);
}
