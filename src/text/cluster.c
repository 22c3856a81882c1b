/* Reads clusters: finds their ends, and folds them with their marks in canonical order. */
#include "text/cluster.h"

/* Whether a character joins a cluster that has these openings. */
KMP_INLINE bool joins(const kmp_folded *next, unsigned openings) {
  return next->vanishes || next->first_class || next->takes & openings;
}

/* The openings that the cluster has once the character has joined it. */
KMP_INLINE unsigned openings_after(const kmp_folded *next, unsigned openings) {
  if (next->takes & openings & KMP_FOR_FLAG)
    return 0; /* The flag is complete. */
  unsigned picture = next->is_joiner && openings & KMP_FOR_TONE ? KMP_FOR_PICTURE : 0;
  return next->opens | (openings & next->keeps) | picture;
}

/* The combining class of the character at `at`. It sets `end` to the character's end. */
static unsigned class_at(kmp_bytes folded, size_t at, size_t *end) {
  *end = kmp_character_end(folded, at);
  return kmp_traits_of(kmp_decode(folded.bytes + at, *end - at)).combining_class;
}

/* Writes a run of marks in canonical order, which is a stable sort by combining class. Each pass
 * copies the marks of one class and finds the next class. There are at most 56 classes. */
static void sort_run(kmp_job *job, kmp_bytes run, uint8_t *sorted) {
  enum { NO_CLASS = 256 };
  for (unsigned wanted = 0, next = NO_CLASS; wanted != NO_CLASS; wanted = next, next = NO_CLASS) {
    for (size_t at = 0, end = 0; at < run.size && kmp_tick(job, 1); at = end) {
      unsigned class = class_at(run, at, &end);
      next = class > wanted && class < next ? class : next;
      for (; class == wanted && at < end; at++)
        *sorted++ = run.bytes[at];
    }
  }
}

/* Sorts each run of marks in `out` from `base` on, using the room after its end. Under nocase, each
 * KMP_IOTA_BELOW then becomes the letter, which has the same size. */
static KMP_NOINLINE void sort_marks(kmp_job *job, kmp_fold fold, kmp_buffer *out, size_t base) {
  if (!kmp_buffer_reserve(job, out, out->size - base))
    return;
  uint8_t *bytes = (uint8_t *)out->data + base;
  kmp_bytes folded = {bytes, out->size - base};
  for (size_t start = 0, end = 0; start < folded.size && job->status == KMP_OK; start = end) {
    size_t at = start;
    while (at < folded.size && class_at(folded, at, &end) != 0)
      at = end;
    sort_run(job, kmp_slice(folded, start, at), bytes + folded.size);
    memcpy(bytes + start, bytes + folded.size, at - start);
    for (uint32_t code = 0; fold.nocase && at > start;) {
      at = kmp_code_before(folded, at, &code);
      if (code == KMP_IOTA_BELOW)
        kmp_encode(KMP_IOTA, bytes + at);
    }
  }
}

/* Appends a character's folding without its first `skipped` bytes. */
KMP_INLINE bool append_folded(kmp_job *job, kmp_buffer *out, const kmp_folded *folded,
                              size_t skipped) {
  if (!kmp_buffer_reserve(job, out, KMP_MAX_FOLDED_SIZE))
    return false;
  memcpy((uint8_t *)out->data + out->size, folded->bytes + skipped, KMP_MAX_FOLDED_SIZE);
  out->size += folded->size - skipped;
  return true;
}

/* Appends the folding of a cluster's first character, which is `original`. Only that one can be
 * invalid, and so of any size. */
KMP_INLINE bool append_first(kmp_job *job, kmp_buffer *out, const kmp_folded *folded,
                             kmp_bytes original, size_t most) {
  if (folded->is_invalid)
    return kmp_buffer_append(job, out, original.bytes, kmp_min(original.size - 1, most) + 1);
  return append_folded(job, out, folded, 0);
}

/* The vowel that `vowel` composes with the next character, which is `original`, or 0 if there is
 * none. What vanishes leaves the vowel as it is. */
KMP_INLINE uint32_t vowel_after(const kmp_folded *next, kmp_bytes original, uint32_t vowel) {
  if (!vowel || next->vanishes)
    return vowel;
  if (!next->is_second_half)
    return 0;
  return kmp_compose_halves(vowel, kmp_decode(original.bytes, original.size));
}

/* Does the work of kmp_fold_cluster, or with `out` NULL that of kmp_cluster_end. */
KMP_INLINE size_t read_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start,
                               size_t most, kmp_buffer *out) {
  KMP_ASSERT(start < text.size && kmp_is_boundary(text, start));
  size_t base = out ? out->size : 0;
  size_t at = 0;
  const kmp_folded *next = kmp_fold_character(job, folder, text, start, &at);
  if (out && !append_first(job, out, next, kmp_slice(text, start, at), most))
    return text.size;
  /* At the start of a text, characters that vanish have nothing to join. They form a cluster of
   * their own, with an empty folding. */
  bool has_no_base = next->vanishes;
  bool needs_sorting = next->has_iota;
  unsigned last_class = next->last_class;
  unsigned openings = next->opens;
  /* The vowel so far, if a second half could still join it, and otherwise 0. */
  uint32_t vowel = next->is_first_half ? kmp_decode(text.bytes + start, at - start) : 0;
  for (size_t end = 0; at < text.size; at = end) {
    next = kmp_fold_character(job, folder, text, at, &end);
    vowel = vowel_after(next, kmp_slice(text, at, end), vowel);
    bool is_joined = has_no_base ? next->vanishes : vowel || joins(next, openings);
    if (!is_joined)
      break;
    if (!kmp_tick(job, 1))
      return text.size;
    if (out && next->size > 0 && out->size - base <= most) {
      /* A space can only have joined a space, and a run of them folds to one. */
      if (!append_folded(job, out, next, next->bytes[0] == ' '))
        return text.size;
      needs_sorting |= next->has_iota || (next->first_class && next->first_class < last_class);
      last_class = next->last_class;
    }
    openings = openings_after(next, openings);
  }
  if (out && needs_sorting && out->size - base <= most)
    sort_marks(job, folder->fold, out, base);
  return at;
}

size_t kmp_fold_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start, size_t most,
                        kmp_buffer *out) {
  if (folder->fold.query)
    most = kmp_max(most, KMP_LONGEST_SYLLABLE);
  return read_cluster(job, folder, text, start, most, out);
}

size_t kmp_cluster_end(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start) {
  return read_cluster(job, folder, text, start, 0, NULL);
}

size_t kmp_sure_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  KMP_ASSERT(offset <= text.size);
  if (offset == 0 || offset == text.size)
    return offset;
  offset = kmp_character_before(text, offset + 1);
  for (size_t end = 0; offset > 0 && kmp_tick(job, 1);) {
    size_t before = kmp_character_before(text, offset);
    const kmp_folded *previous = kmp_fold_character(job, folder, text, before, &end);
    /* These are all that the cluster could have, whatever came before `previous`. */
    unsigned most_openings = previous->opens | openings_after(previous, UINT8_MAX);
    const kmp_folded *next = kmp_fold_character(job, folder, text, offset, &end);
    if (!joins(next, most_openings) && !next->is_second_half)
      break;
    offset = before;
  }
  return offset;
}

size_t kmp_next_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  size_t at = kmp_sure_cluster(job, folder, text, offset);
  while (at < offset)
    at = kmp_tick(job, 1) ? kmp_cluster_end(job, folder, text, at) : text.size;
  return at;
}
