#include "text/cluster.h"

KMP_INLINE bool joins(const kmp_folded *next, unsigned openings) {
  return next->vanishes || next->first_class || next->takes & openings;
}

KMP_INLINE unsigned openings_after(const kmp_folded *next, unsigned openings) {
  if (next->takes & openings & KMP_FOR_FLAG)
    return 0;
  unsigned picture = next->is_joiner && openings & KMP_FOR_TONE ? KMP_FOR_PICTURE : 0;
  return next->opens | (openings & next->keeps) | picture;
}

static unsigned class_at(kmp_bytes folded, size_t at, size_t *end) {
  *end = kmp_character_end(folded, at);
  return kmp_traits_of(kmp_decode(folded.bytes + at, *end - at)).combining_class;
}

/* Writes a run of marks in canonical order. It is read once for each class in it, of at most 56. */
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

/* Puts the marks of the folding from `base` on in order, and then takes the case from an iota. */
static KMP_NOINLINE void sort_marks(kmp_job *job, unsigned fold, kmp_buffer *out, size_t base) {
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
    for (uint32_t code = 0; fold & KMP_NOCASE && at > start;) {
      at = kmp_code_before(folded, at, &code);
      if (code == KMP_IOTA_BELOW)
        kmp_encode(KMP_IOTA, bytes + at);
    }
  }
}

/* `skipped` is 1 for a space after a space. */
KMP_INLINE bool append_folded(kmp_job *job, kmp_buffer *out, const kmp_folded *folded,
                              size_t skipped) {
  if (!kmp_buffer_reserve(job, out, KMP_MAX_FOLDED_SIZE))
    return false;
  memcpy((uint8_t *)out->data + out->size, folded->bytes + skipped, KMP_MAX_FOLDED_SIZE);
  out->size += folded->size - skipped;
  return true;
}

/* With `out` NULL it only finds the end. */
KMP_INLINE size_t read_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start,
                               size_t most, kmp_buffer *out) {
  size_t base = out ? out->size : 0;
  size_t at = 0;
  const kmp_folded *next = kmp_fold_character(job, folder, text, start, &at);
  if (out && !(next->is_invalid ? kmp_buffer_append(job, out, text.bytes + start,
                                                    kmp_min(at - start - 1, most) + 1)
                                : append_folded(job, out, next, 0)))
    return text.size;
  /* At the start of a text, what vanishes has nothing to join, and nothing else joins it. */
  bool is_adrift = next->vanishes;
  bool needs_sorting = next->has_iota;
  unsigned last_class = next->last_class;
  unsigned openings = next->opens;
  /* The vowel so far, if a second half could still join it, and otherwise 0. */
  uint32_t vowel = next->is_first_half ? kmp_decode(text.bytes + start, at - start) : 0;
  for (size_t end = 0; at < text.size; at = end) {
    next = kmp_fold_character(job, folder, text, at, &end);
    if (vowel && !next->vanishes)
      vowel = next->is_second_half
                  ? kmp_compose_halves(vowel, kmp_decode(text.bytes + at, end - at))
                  : 0;
    if (is_adrift ? !next->vanishes : !vowel && !joins(next, openings))
      break;
    if (!kmp_tick(job, 1))
      return text.size;
    if (out && next->size > 0 && out->size - base <= most) {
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
  if (folder->fold & KMP_QUERY)
    most = kmp_max(most, KMP_LONGEST_SYLLABLE);
  return read_cluster(job, folder, text, start, most, out);
}

size_t kmp_cluster_end(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start) {
  return read_cluster(job, folder, text, start, 0, NULL);
}

size_t kmp_sure_cluster(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t offset) {
  if (offset == 0 || offset == text.size)
    return offset;
  offset = kmp_character_before(text, offset + 1);
  for (size_t end = 0; offset > 0 && kmp_tick(job, 1);) {
    size_t before = kmp_character_before(text, offset);
    const kmp_folded *previous = kmp_fold_character(job, folder, text, before, &end);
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
