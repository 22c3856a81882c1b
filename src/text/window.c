#include "text/window.h"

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

/* Notes that the cluster from `start` to the window's end has just been folded, from `base` on. */
KMP_INLINE bool note_cluster(kmp_job *job, kmp_window *window, size_t start, size_t base) {
  kmp_bytes folded = {window->folded.data, window->folded.size};
  if (folded.size == base) {
    kmp_shift *shift = last_shift_at(window, base);
    if (!shift || !shift->follows_gap)
      shift = push_shift(job, window, base, start);
    if (shift)
      *shift = (kmp_shift){base & INT32_MAX, false, window->end & INT32_MAX, true};
    return shift != NULL;
  }
  if (kmp_character_end(folded, base) < folded.size) {
    kmp_shift *shift = last_shift_at(window, base);
    shift = shift ? shift : push_shift(job, window, base, start);
    if (!shift)
      return false;
    shift->is_whole = true;
  } else if (folded.size - base == window->end - start) {
    return true;
  }
  return push_shift(job, window, folded.size, window->end) != NULL;
}

static bool add_cluster(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_bytes text,
                        size_t most) {
  size_t start = window->end;
  size_t base = window->folded.size;
  window->end = kmp_fold_cluster(job, folder, text, start, most, &window->folded);
  return note_cluster(job, window, start, base);
}

/* A stretch of text as the kernel has folded it. What lies between the clusters that change size is
 * copied from it into the window. */
typedef struct {
  kmp_job *job;
  kmp_folder *folder;
  kmp_window *window;
  kmp_bytes text;
  size_t start, end, most;
  uint8_t easy[KMP_FOLD_CHUNK + 2 * KMP_BLOCK];
} chunk;

/* Extends the window to `end` with characters that keep their size. */
KMP_INLINE bool keep_level(chunk *self, size_t end) {
  kmp_window *window = self->window;
  kmp_buffer *out = &window->folded;
  const uint8_t *easy = self->easy + (window->end - self->start);
  size_t size = end - window->end;
  if (!kmp_buffer_reserve(self->job, out, size + 2 * KMP_BLOCK))
    return false;
  memcpy((uint8_t *)out->data + out->size, easy, KMP_BLOCK);
  if (size > KMP_BLOCK)
    memcpy((uint8_t *)out->data + out->size, easy, size);
  out->size += size;
  window->end = end;
  return true;
}

/* Whether a cluster surely begins here, going by the byte alone: ASCII, Cyrillic or Han. */
KMP_INLINE bool begins_cluster(kmp_bytes text, size_t at, bool follows_space) {
  if (at == text.size)
    return true;
  unsigned byte = text.bytes[at];
  return byte < 0x80 ? !(follows_space && kmp_is_ascii_space((uint8_t)byte))
                     : byte - 0xD0 < 2 || byte - 0xE5 < 5;
}

/* The start of the character that holds the byte before `at`, if that is not in the window yet. */
KMP_INLINE size_t level_before(const chunk *self, size_t at) {
  size_t level = self->window->end;
  return at == level ? at
                     : level + kmp_character_before(kmp_slice(self->text, level, at), at - level);
}

/* For a character from `at` to `after` that is more than overwritten. The common kinds are settled
 * here: one that stands alone, and one that only vanishes or makes a space longer. */
KMP_INLINE bool add_irregular(chunk *self, const kmp_folded *folded, size_t at, size_t after) {
  kmp_window *window = self->window;
  kmp_bytes text = self->text;
  bool follows_space = at > window->end && kmp_is_ascii_space(text.bytes[at - 1]);
  bool is_more_space = follows_space && text.bytes[at] <= ' ' && folded->size > 0;
  while (is_more_space && after < kmp_min(text.size, self->end) &&
         kmp_is_ascii_space(text.bytes[after]))
    after++;
  bool is_alone = !folded->is_invalid && !folded->has_iota &&
                  begins_cluster(text, after, follows_space || folded->opens & KMP_FOR_SPACE);
  bool is_joined = is_more_space || (folded->vanishes && at > window->end);
  if (!is_alone || (!is_joined && folded->handling == KMP_MAY_JOIN)) {
    bool is_well = keep_level(self, folded->handling == KMP_MAY_JOIN ? level_before(self, at) : at);
    while (is_well && window->end <= at)
      is_well = add_cluster(self->job, self->folder, window, text, self->most);
    return is_well;
  }
  if (!keep_level(self, at))
    return false;
  size_t base = window->folded.size;
  window->end = after;
  if (is_joined)
    return push_shift(self->job, window, base, after) != NULL;
  memcpy((uint8_t *)window->folded.data + base, folded->bytes, KMP_MAX_FOLDED_SIZE);
  window->folded.size += folded->size;
  return note_cluster(self->job, window, at, base);
}

static KMP_NOINLINE bool add_hard(chunk *self, const uint16_t *hard, size_t count) {
  kmp_bytes text = self->text;
  for (const uint16_t *last = hard + count; hard < last; hard++) {
    size_t at = self->start + *hard;
    size_t after = 0;
    if (at < self->window->end)
      continue;
    if (KMP_UNLIKELY(kmp_is_continuation(text.bytes[at])))
      at = level_before(self, at + 1);
    const kmp_folded *folded = kmp_fold_character(self->job, self->folder, text, at, &after);
    if (folded->handling == KMP_LEAVE)
      continue;
    if (folded->handling == KMP_OVERWRITE) {
      for (size_t i = 0; i < folded->size; i++)
        self->easy[at - self->start + i] = folded->bytes[i];
    } else if (!add_irregular(self, folded, at, after)) {
      return false;
    }
  }
  return true;
}

/* Runs of spaces matter only to a search for one. */
KMP_INLINE unsigned kernel_fold(const kmp_folder *folder) {
  return folder->fold | (kmp_is_wanted(folder, ' ') ? 0 : KMP_LEAVES_SPACES);
}

bool kmp_fold_short(const kmp_kernel *kernel, const kmp_folder *folder, kmp_bytes text,
                    uint8_t *out) {
  uint16_t hard[2 * KMP_BLOCK];
  return kernel->fold_easy(kernel_fold(folder), text, 0, text.size, out, hard) == 0;
}

/* Extends the window to `end`, or as much further as its last cluster goes. */
KMP_INLINE bool add_chunk(chunk *self, size_t end) {
  kmp_window *window = self->window;
  unsigned fold = kernel_fold(self->folder);
  self->start = window->end;
  self->end = end;
  uint16_t hard[KMP_FOLD_CHUNK + KMP_BLOCK];
  size_t count = self->job->kernel->fold_easy(fold, self->text, self->start, end, self->easy, hard);
  if (count > 0 && !add_hard(self, hard, count))
    return false;
  if (window->end >= end)
    return true;
  if (end == self->text.size)
    return keep_level(self, end);
  return keep_level(self, level_before(self, end)) &&
         add_cluster(self->job, self->folder, window, self->text, self->most);
}

bool kmp_extend_window(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_bytes text,
                       size_t size, size_t limit, size_t most) {
  chunk self;
  self.job = job;
  self.folder = folder;
  self.window = window;
  self.text = text;
  self.most = most;
  while (window->end < limit && window->folded.size < size) {
    size_t start = window->end;
    /* Not too little, or what shrinks would be made up for in ever smaller steps. */
    size_t count = kmp_min(kmp_max(size - window->folded.size, KMP_BLOCK / 2), KMP_FOLD_CHUNK);
    if (!add_chunk(&self, kmp_min(limit, start + count)) || !kmp_tick(job, window->end - start))
      return false;
  }
  return job->status == KMP_OK;
}

size_t kmp_shifted_origin(const kmp_window *window, size_t offset, bool is_end) {
  const kmp_shift *first = window->shifts.data;
  const kmp_shift *shift = kmp_last_shift_up_to(window, offset);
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
