/* Fills a window, a chunk of the text at a time.
 *
 * The kernel copies the chunk, folds its easy characters in vectors, and lists the others as hard.
 * The folder then says how each hard character is handled. Most stay as they are or are overwritten
 * in the copy. Only the rest are appended one cluster at a time, each with its shifts.
 *
 * So the window lags behind the character that is being handled. The bytes between the two are
 * *pending*: they are right in the copy, and are appended in one piece when a cluster or the
 * chunk's end is reached. For example, take "ÉA  Ωe" + U+0301 + "x" under loose. The kernel turns
 * "A" into "a", and lists the offsets 0, 4, 5 and 8:
 *
 *   offset  character  what is done                                window    end  new shift
 *        0  É          Its folding is appended.                    "e"         2  1 -> 2
 *        4  space      The pending "a" is appended, and then the   "ea "       5  3 -> 5
 *                      cluster of both spaces.
 *        5  Ω          It is overwritten in the copy.              "ea "       5
 *        8  U+0301     The pending "ωe" is appended, and the       "ea ωe"    10  6 -> 10
 *                      accent is passed over.
 *       11  (the end)  The pending "x" is appended.                "ea ωex"   11
 *
 * Each step keeps these invariants:
 *
 * - The shifts are in order, by both of their offsets.
 * - The end of the folded bytes maps back to the window's end: see assert_ends_agree.
 * - A pending character has its original size, so offsets in the copy are those of the text.
 * - After a chunk, the window ends where a cluster does.
 *
 * add_cluster alone would fold any text rightly. All the rest is there for speed. */
#include "text/window.h"

/* The window's last shift, or NULL if it has none. */
KMP_INLINE kmp_shift *last_shift(const kmp_window *window) {
  size_t count = window->shifts.size / sizeof(kmp_shift);
  return count > 0 ? (kmp_shift *)window->shifts.data + count - 1 : NULL;
}

/* The window's last shift, if that is at this folded offset. */
static kmp_shift *last_shift_at(const kmp_window *window, size_t folded) {
  kmp_shift *last = last_shift(window);
  return last && last->folded == folded ? last : NULL;
}

/* Asserts that the end of the folded bytes maps back to the window's end. */
KMP_INLINE void assert_ends_agree(const kmp_window *window) {
  const kmp_shift *last = last_shift(window);
  size_t size = window->folded.size;
  KMP_ASSERT(!last || !last->is_one_cluster);
  KMP_ASSERT(window->end == (last ? last->origin + (size - last->folded) : window->start + size));
}

KMP_INLINE kmp_shift *push_shift(kmp_job *job, kmp_window *window, size_t folded, size_t origin) {
  KMP_ASSERT(folded <= INT32_MAX && origin <= INT32_MAX);
  const kmp_shift *last = last_shift(window);
  KMP_ASSERT(!last || (last->folded <= folded && last->origin <= origin));
  kmp_shift *shift = kmp_buffer_push(job, &window->shifts, sizeof *shift);
  if (shift)
    *shift = (kmp_shift){.folded = folded & INT32_MAX, .origin = origin & INT32_MAX};
  return shift;
}

/* Notes the shifts for the window's last cluster. It begins at `start` in the text, and at `base`
 * in the folded bytes. */
KMP_INLINE bool note_cluster(kmp_job *job, kmp_window *window, size_t start, size_t base) {
  kmp_bytes folded = {window->folded.data, window->folded.size};
  KMP_ASSERT(start < window->end && base <= folded.size);
  if (folded.size == base) {
    /* It was skipped. A run of skipped clusters shares one shift. */
    kmp_shift *shift = last_shift_at(window, base);
    if (!shift || !shift->follows_skipped)
      shift = push_shift(job, window, base, start);
    if (shift)
      *shift = (kmp_shift){
          .folded = base & INT32_MAX, .origin = window->end & INT32_MAX, .follows_skipped = true};
    return shift != NULL;
  }
  if (kmp_character_end(folded, base) < folded.size) {
    /* It became several characters, between which no match may start or end. */
    kmp_shift *shift = last_shift_at(window, base);
    shift = shift ? shift : push_shift(job, window, base, start);
    if (!shift)
      return false;
    shift->is_one_cluster = true;
  } else if (folded.size - base == window->end - start) {
    return true; /* It kept its size, so the last shift still holds. */
  }
  return push_shift(job, window, folded.size, window->end) != NULL;
}

/* The chunk that is being added, with the arguments of kmp_extend_window. */
typedef struct {
  kmp_job *job;
  kmp_folder *folder;
  kmp_window *window;
  kmp_bytes text;
  size_t most;
  size_t start, end;                            /* in the text */
  uint8_t copy[KMP_FOLD_CHUNK + 2 * KMP_BLOCK]; /* with the easy characters folded */
} chunk;

/* Folds the cluster at the window's end and appends it. This is right for any cluster. */
static bool add_cluster(const chunk *self) {
  kmp_window *window = self->window;
  size_t start = window->end;
  size_t base = window->folded.size;
  assert_ends_agree(window);
  window->end =
      kmp_fold_cluster(self->job, self->folder, self->text, start, self->most, &window->folded);
  return note_cluster(self->job, window, start, base);
}

/* Appends the pending bytes up to `end`, and leaves room for one more character. */
KMP_INLINE bool add_copy_up_to(const chunk *self, size_t end) {
  kmp_window *window = self->window;
  KMP_ASSERT(self->start <= window->end && window->end <= end && end <= self->end);
  kmp_buffer *out = &window->folded;
  const uint8_t *source = self->copy + (window->end - self->start);
  size_t size = end - window->end;
  if (!kmp_buffer_reserve(self->job, out, size + 2 * KMP_BLOCK))
    return false;
  /* Most pieces are short, and a copy of a fixed size needs no call. */
  memcpy((uint8_t *)out->data + out->size, source, KMP_BLOCK);
  if (size > KMP_BLOCK)
    memcpy((uint8_t *)out->data + out->size, source, size);
  out->size += size;
  window->end = end;
  return true;
}

/* The start of the character that holds the byte before `at`, but not before the window's end. */
KMP_INLINE size_t pending_character_before(const chunk *self, size_t at) {
  size_t added = self->window->end;
  KMP_ASSERT(added <= at);
  if (at == added)
    return at;
  return added + kmp_character_before(kmp_slice(self->text, added, at), at - added);
}

/* Whether the byte at `at` alone shows that a cluster begins there. It does for ASCII, unless that
 * continues a run of spaces, and for the first bytes of Cyrillic and of most Han. */
KMP_INLINE bool surely_begins_cluster(kmp_bytes text, size_t at, bool follows_space) {
  if (at == text.size)
    return true;
  uint8_t byte = text.bytes[at];
  if (byte < 0x80)
    return !(follows_space && kmp_is_ascii_space(byte));
  return byte == 0xD0 || byte == 0xD1 || (byte >= 0xE5 && byte <= 0xE9);
}

/* Extends the window past the cluster that holds the character at `at`. With `may_join` it starts
 * one character earlier, and reads a second cluster if the two do not join after all. */
KMP_INLINE bool add_cluster_around(const chunk *self, size_t at, bool may_join) {
  bool is_added = add_copy_up_to(self, may_join ? pending_character_before(self, at) : at);
  while (is_added && self->window->end <= at)
    is_added = add_cluster(self);
  return is_added;
}

/* Extends the window past the character from `at` to `after`, which cannot be folded in the copy.
 * If a new cluster surely follows, two common cases need not read the cluster again. */
KMP_INLINE bool add_hard_character(const chunk *self, const kmp_folded *folded, size_t at,
                                   size_t after) {
  kmp_window *window = self->window;
  kmp_bytes text = self->text;
  KMP_ASSERT(window->end <= at && at < after && at < self->end);
  bool follows_space = at > window->end && kmp_is_ascii_space(text.bytes[at - 1]);
  bool is_more_space = follows_space && kmp_is_ascii_space(text.bytes[at]) && folded->size > 0;
  while (is_more_space && after < self->end && kmp_is_ascii_space(text.bytes[after]))
    after++;
  bool ends_cluster =
      !folded->is_invalid && !folded->has_iota &&
      surely_begins_cluster(text, after, follows_space || folded->opens & KMP_FOR_SPACE);

  /* It adds no bytes to the character before it: the rest of a run of spaces, or an accent. */
  if (ends_cluster && (is_more_space || (folded->vanishes && at > window->end))) {
    if (!add_copy_up_to(self, at))
      return false;
    window->end = after;
    return push_shift(self->job, window, window->folded.size, after) != NULL;
  }
  /* It is a cluster by itself, such as "é" or a comma that nopunct skips. */
  if (ends_cluster && folded->handling == KMP_BEGINS_CLUSTER) {
    if (!add_copy_up_to(self, at))
      return false;
    size_t base = window->folded.size;
    KMP_ASSERT(base + KMP_MAX_FOLDED_SIZE <= window->folded.capacity);
    memcpy((uint8_t *)window->folded.data + base, folded->bytes, KMP_MAX_FOLDED_SIZE);
    window->folded.size += folded->size;
    window->end = after;
    return note_cluster(self->job, window, at, base);
  }
  return add_cluster_around(self, at, folded->handling == KMP_MAY_JOIN_CLUSTER);
}

/* Handles the `count` characters that the kernel has listed by their offsets in the chunk. */
static KMP_NOINLINE bool handle_hard_characters(chunk *self, const uint16_t *hard, size_t count) {
  kmp_bytes text = self->text;
  for (const uint16_t *last = hard + count; hard < last; hard++) {
    size_t at = self->start + *hard;
    size_t after = 0;
    if (at < self->window->end)
      continue; /* An earlier cluster has taken it in. */
    /* Of an invalid character, the kernel may list a later byte. */
    if (KMP_UNLIKELY(kmp_is_continuation(text.bytes[at])))
      at = pending_character_before(self, at + 1);
    const kmp_folded *folded = kmp_fold_character(self->job, self->folder, text, at, &after);
    if (folded->handling == KMP_LEAVE)
      continue;
    if (folded->handling == KMP_OVERWRITE) {
      KMP_ASSERT(folded->size == after - at && after - self->start <= sizeof self->copy);
      for (size_t i = 0; i < folded->size; i++)
        self->copy[at - self->start + i] = folded->bytes[i];
    } else if (!add_hard_character(self, folded, at, after)) {
      return false;
    }
  }
  return true;
}

/* The fold that the kernel is given. Runs of spaces matter only if a match can hold a space. */
KMP_INLINE kmp_easy_fold kernel_fold(const kmp_folder *folder) {
  return (kmp_easy_fold){folder->fold, folder->fold.normalize && kmp_is_wanted(folder, ' ')};
}

bool kmp_fold_short(const kmp_kernel *kernel, const kmp_folder *folder, kmp_bytes text,
                    uint8_t *out) {
  KMP_ASSERT(text.size < KMP_BLOCK);
  uint16_t hard[2 * KMP_BLOCK];
  return kernel->fold_easy(kernel_fold(folder), text, 0, text.size, out, hard) == 0;
}

/* Extends the window to `end`, or as much further as its last cluster goes. */
KMP_INLINE bool add_chunk(chunk *self, size_t end) {
  KMP_ASSERT(self->window->end < end && end - self->window->end <= KMP_FOLD_CHUNK);
  self->start = self->window->end;
  self->end = end;
  uint16_t hard[KMP_FOLD_CHUNK + KMP_BLOCK];
  size_t count = self->job->kernel->fold_easy(kernel_fold(self->folder), self->text, self->start,
                                              end, self->copy, hard);
  if (count > 0 && !handle_hard_characters(self, hard, count))
    return false;
  if (self->window->end >= end)
    return true;
  if (end == self->text.size)
    return add_copy_up_to(self, end);
  /* The last character, or its cluster, may go on beyond the chunk. */
  return add_copy_up_to(self, pending_character_before(self, end)) && add_cluster(self);
}

bool kmp_extend_window(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_bytes text,
                       size_t size, size_t limit, size_t most) {
  KMP_ASSERT(limit <= text.size && kmp_is_boundary(text, window->end));
  chunk self; /* An initializer would clear all of the copy. */
  self.job = job;
  self.folder = folder;
  self.window = window;
  self.text = text;
  self.most = most;
  while (window->end < limit && window->folded.size < size) {
    size_t start = window->end;
    /* Without a least size, text that shrinks would fill the window in ever smaller chunks. */
    size_t count = kmp_min(kmp_max(size - window->folded.size, KMP_BLOCK / 2), KMP_FOLD_CHUNK);
    if (!add_chunk(&self, kmp_min(limit, start + count)) || !kmp_tick(job, window->end - start))
      return false;
    assert_ends_agree(window);
    KMP_ASSERT(kmp_is_boundary(text, window->end));
  }
  return job->status == KMP_OK;
}

size_t kmp_shifted_origin(const kmp_window *window, size_t offset, bool is_end) {
  const kmp_shift *shift = kmp_last_shift_up_to(window, offset);
  /* The offset may lie before the first shift. And in "a-b" under nopunct, the offset 1 is that of
   * "b" for a start, but that of "-" for an end, which is what the shift before says. */
  bool needs_earlier =
      shift->folded > offset || (is_end && shift->folded == offset && shift->follows_skipped);
  if (needs_earlier && shift == window->shifts.data)
    return window->start + offset;
  shift -= needs_earlier;
  if (shift->is_one_cluster && shift->folded < offset)
    return KMP_NOWHERE;
  return shift->origin + (offset - shift->folded);
}

static bool fold_window_at(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_bytes text,
                           size_t start, size_t most) {
  kmp_move_window(window, start);
  return kmp_extend_window(job, folder, window, text, KMP_WINDOW_SIZE, text.size, most);
}

/* Gives `out` room for the window and the rest of the text. It folds the rest only to measure it,
 * and then puts the window back as it was. */
static bool reserve_rest(kmp_job *job, kmp_folder *folder, kmp_window *window, kmp_buffer *out,
                         kmp_bytes text, size_t most, kmp_status excess) {
  size_t start = window->start;
  uint64_t size = out->size + window->folded.size;
  for (; size <= most && window->end < text.size; size += window->folded.size) {
    if (!fold_window_at(job, folder, window, text, window->end, most))
      return false;
  }
  if (size > most)
    return kmp_fail(job, excess);
  return kmp_buffer_reserve(job, out, size + 1 - out->size) &&
         (window->start == start || fold_window_at(job, folder, window, text, start, most));
}

bool kmp_fold_append(kmp_job *job, kmp_folder *folder, kmp_buffer *out, kmp_bytes text, size_t most,
                     kmp_status excess) {
  kmp_window window;
  kmp_start_window(&window);
  /* Most foldings are no longer than their text, so the rest is measured only if one is. */
  bool is_ok = kmp_buffer_reserve(job, out, kmp_min(text.size, most - out->size) + UINT64_C(1));
  for (size_t at = 0; is_ok && at < text.size; at = window.end) {
    is_ok = fold_window_at(job, folder, &window, text, at, most);
    if (is_ok && out->size + window.folded.size > kmp_min(out->capacity - 1, most))
      is_ok = reserve_rest(job, folder, &window, out, text, most, excess);
    is_ok = is_ok && kmp_buffer_append(job, out, window.folded.data, window.folded.size);
  }
  kmp_free_window(&window);
  return is_ok;
}
