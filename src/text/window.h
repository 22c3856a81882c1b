/* A stretch of text, folded, with the way back to the original.
 *
 * Most characters keep their size, and the kernel folds those in vectors. Only where a cluster is
 * more than that is a shift noted, and an offset is mapped back only for a hit. */
#ifndef KMP_TEXT_WINDOW_H
#define KMP_TEXT_WINDOW_H

#include "simd/kernel.h"
#include "text/cluster.h"

/* Small enough to stay in the first cache. */
enum { KMP_WINDOW_SIZE = 4096 };

/* From `folded` on, offsets run level with those from `origin` on. */
typedef struct {
  uint32_t folded : 31;
  uint32_t is_whole : 1; /* no: up to the next shift all is one cluster */
  uint32_t origin : 31;
  uint32_t follows_gap : 1; /* what nopunct skips, before which a match ends */
} kmp_shift;

/* It points into itself, so it cannot be copied. */
typedef struct {
  size_t start, end; /* in the text */
  kmp_buffer folded, shifts;
  /* Room for ordinary rows, so that they allocate nothing. */
  kmp_shift shift_room[128];
  uint8_t folded_room[KMP_WINDOW_SIZE + 8 * KMP_BLOCK];
} kmp_window;

KMP_INLINE void kmp_start_window(kmp_window *window) {
  kmp_buffer_start(&window->folded, window->folded_room, sizeof window->folded_room);
  kmp_buffer_start(&window->shifts, window->shift_room, sizeof window->shift_room);
}

/* Empties the window and puts it where a cluster begins. */
KMP_INLINE void kmp_move_window(kmp_window *window, size_t start) {
  window->start = window->end = start;
  window->folded.size = window->shifts.size = 0;
}

KMP_INLINE void kmp_free_window(kmp_window *window) {
  kmp_buffer_free(&window->folded);
  kmp_buffer_free(&window->shifts);
}

/* Adds whole clusters until the window holds `size` bytes or reaches `limit` in the text. One that
 * folds to more than `most` bytes may be cut short, but not to that few. */
KMP_PRIVATE bool kmp_extend_window(kmp_job *job, kmp_folder *folder, kmp_window *window,
                                   kmp_bytes text, size_t size, size_t limit, size_t most);

/* Folds a text shorter than a block into two blocks at `out`. False if that takes a window. */
KMP_PRIVATE bool kmp_fold_short(const kmp_kernel *kernel, const kmp_folder *folder, kmp_bytes text,
                                uint8_t *out);

/* The last shift at or before a folded offset, or else the first. The window must have a shift. */
KMP_INLINE const kmp_shift *kmp_last_shift_up_to(const kmp_window *window, size_t offset) {
  KMP_ASSERT(window->shifts.size > 0);
  const kmp_shift *shift = window->shifts.data;
  for (size_t count = window->shifts.size / sizeof *shift; count > 1; count -= count / 2)
    shift += shift[count / 2].folded <= offset ? count / 2 : 0;
  return shift;
}

KMP_PRIVATE size_t kmp_shifted_origin(const kmp_window *window, size_t offset, bool is_end);

/* Where in the text a match starts or ends that does so at `offset`; KMP_NOWHERE if none can. */
KMP_INLINE size_t kmp_origin(const kmp_window *window, size_t offset, bool is_end) {
  if (!kmp_is_boundary((kmp_bytes){window->folded.data, window->folded.size}, offset))
    return KMP_NOWHERE;
  return window->shifts.size ? kmp_shifted_origin(window, offset, is_end) : window->start + offset;
}

/* Appends all of a text, folded, and leaves room for a byte more. If `out` would pass `most` bytes,
 * the job fails with `excess` before that much is allocated. The folder must not be focused. */
KMP_PRIVATE bool kmp_fold_append(kmp_job *job, kmp_folder *folder, kmp_buffer *out, kmp_bytes text,
                                 size_t most, kmp_status excess);

#endif
