#include "text/window.h"

/* Folds from `start` towards `end` while each character is a cluster that keeps its size. Returns
 * where the first cluster begins that may be more, which is `end` only at the end of the text. */
KMP_INLINE size_t fold_level(kmp_job *job, kmp_folder *folder, kmp_bytes text, size_t start,
                             size_t end, uint8_t *out) {
  /* Runs of spaces matter only to a search for one. */
  unsigned fold = folder->fold | (kmp_is_wanted(folder, ' ') ? 0 : KMP_LEAVES_SPACES);
  kmp_bytes run = kmp_slice(text, start, text.size);
  size_t size = end - start;
  for (size_t done = 0; done < size;) {
    kmp_block block = job->kernel->fold_easy(fold, text, start + done, end, out + done);
    done = block.base + KMP_BLOCK - start;
    for (; block.bits; block.bits &= block.bits - 1) {
      size_t at = block.base + kmp_lowest_bit(block.bits) - start;
      if (KMP_UNLIKELY(kmp_is_continuation(run.bytes[at])))
        return start + kmp_character_before(run, at + 1);
      size_t after = 0;
      const kmp_folded *folded = kmp_fold_character(job, folder, run, at, &after);
      if (folded->handling == KMP_LEAVE)
        continue;
      if (folded->handling != KMP_OVERWRITE)
        return start +
               (folded->handling == KMP_MAY_JOIN && at ? kmp_character_before(run, at) : at);
      for (size_t i = 0; i < folded->size; i++)
        out[at + i] = folded->bytes[i];
      done = kmp_max(done, after);
    }
  }
  return end == text.size ? end : start + kmp_character_before(run, size);
}

static kmp_shift *last_shift_at(const kmp_window *window, size_t folded) {
  if (window->shifts.size == 0)
    return NULL;
  kmp_shift *last = (kmp_shift *)window->shifts.data + window->shifts.size / sizeof *last - 1;
  return last->folded == folded ? last : NULL;
}

KMP_INLINE kmp_shift *push_shift(kmp_job *job, kmp_window *window, size_t folded, size_t origin) {
  kmp_shift *shift = kmp_buffer_push(job, &window->shifts, sizeof *shift);
  if (shift)
    *shift = (kmp_shift){.folded = folded & INT32_MAX, .origin = origin & INT32_MAX};
  return shift;
}

static bool add_cluster(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_bytes text,
                        size_t most) {
  size_t start = window->end;
  size_t base = window->folded.size;
  window->end = kmp_fold_cluster(job, folder, text, start, most, &window->folded);
  kmp_bytes folded = {window->folded.data, window->folded.size};
  kmp_shift *shift = last_shift_at(window, base);
  if (folded.size == base) {
    if (!shift || !shift->follows_gap)
      shift = push_shift(job, window, base, start);
    if (shift)
      *shift = (kmp_shift){base & INT32_MAX, false, window->end & INT32_MAX, true};
    return shift != NULL;
  }
  if (kmp_character_end(folded, base) < folded.size) {
    shift = shift ? shift : push_shift(job, window, base, start);
    if (!shift)
      return false;
    shift->is_whole = true;
  } else if (folded.size - base == window->end - start) {
    return true;
  }
  return push_shift(job, window, folded.size, window->end) != NULL;
}

bool kmp_extend_window(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_bytes text,
                       size_t size, size_t limit, size_t most) {
  kmp_buffer *out = &window->folded;
  while (window->end < limit && out->size < size) {
    size_t start = window->end;
    size_t count = kmp_min(kmp_min(limit - start, size - out->size), KMP_SLICE);
    if (!kmp_buffer_reserve(job, out, count + 2 * KMP_BLOCK))
      return false;
    window->end =
        fold_level(job, folder, text, start, start + count, (uint8_t *)out->data + out->size);
    out->size += window->end - start;
    if ((window->end < text.size && !add_cluster(job, folder, window, text, most)) ||
        !kmp_tick(job, window->end - start))
      return false;
  }
  return job->status == KMP_OK;
}

size_t kmp_shifted_origin(const kmp_window *window, size_t offset, bool is_end) {
  const kmp_shift *first = window->shifts.data;
  const kmp_shift *shift = first;
  for (size_t count = window->shifts.size / sizeof *shift; count > 1; count -= count / 2)
    shift += shift[count / 2].folded <= offset ? count / 2 : 0;
  bool is_early =
      shift->folded > offset || (is_end && shift->folded == offset && shift->follows_gap);
  if (is_early && shift == first)
    return window->start + offset;
  shift -= is_early;
  return shift->is_whole && shift->folded < offset ? KMP_NOWHERE
                                                   : shift->origin + (offset - shift->folded);
}

static bool fold_next(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_bytes text,
                      size_t start, size_t most) {
  kmp_move_window(window, start);
  return kmp_extend_window(job, folder, window, text, KMP_WINDOW_SIZE, text.size, most);
}

/* Gives `out` room for the window and the rest of the text, which this folds only to measure it. */
static bool reserve_rest(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_buffer *out,
                         kmp_bytes text, size_t most, kmp_status excess) {
  size_t start = window->start;
  uint64_t size = out->size + window->folded.size;
  for (; size <= most && window->end < text.size; size += window->folded.size) {
    if (!fold_next(job, folder, window, text, window->end, most))
      return false;
  }
  if (size > most)
    return kmp_fail(job, excess);
  return kmp_buffer_reserve(job, out, size + 1 - out->size) &&
         (window->start == start || fold_next(job, folder, window, text, start, most));
}

bool kmp_fold_append(kmp_job *job, kmp_folder *folder, kmp_buffer *out, kmp_bytes text, size_t most,
                     kmp_status excess) {
  kmp_window window;
  kmp_start_window(&window);
  bool is_well = kmp_buffer_reserve(job, out, kmp_min(text.size, most - out->size) + UINT64_C(1));
  for (size_t at = 0; is_well && at < text.size; at = window.end) {
    is_well = fold_next(job, folder, &window, text, at, most) &&
              (out->size + window.folded.size <= kmp_min(out->capacity - 1, most) ||
               reserve_rest(job, folder, &window, out, text, most, excess)) &&
              kmp_buffer_append(job, out, window.folded.data, window.folded.size);
  }
  kmp_free_window(&window);
  return is_well;
}
