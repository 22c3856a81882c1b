/* A window is a stretch of the text, folded, with the way back to the original offsets.
 *
 * The matchers search the folded bytes. Most characters keep their size when they are folded, so
 * most offsets map back by adding a constant. Where that constant changes, the window notes a
 * shift. For example, loose folds "Éte œuf" to "ete oeuf", with these shifts:
 *
 *   folded  origin
 *        1       2   "É" has two bytes and "e" has one
 *        4       5   "oe" is one cluster, so folded offset 5 has no origin
 *        6       7   that cluster has ended
 *
 * An offset is mapped back only for a hit, by a binary search of the shifts. */
#ifndef KMP_TEXT_WINDOW_H
#define KMP_TEXT_WINDOW_H

#include "simd/kernel.h"
#include "text/cluster.h"

/* The usual size of a window, which is small enough for the CPU's first cache. */
enum { KMP_WINDOW_SIZE = 4096 };

/* Up to the next shift, the folded offset `folded` + i maps to `origin` + i in the text. */
typedef struct {
  uint32_t folded : 31;
  /* If set, the bytes up to the next shift are one cluster, and only i = 0 maps to the text. */
  uint32_t is_one_cluster : 1;
  uint32_t origin : 31;
  /* If set, nopunct has skipped characters just before `origin`. A match that starts at `folded`
   * starts after them, but one that ends there ends before them, as the shift before says. */
  uint32_t follows_skipped : 1;
} kmp_shift;

/* Its buffers point into it, so it cannot be copied. */
typedef struct {
  size_t start, end; /* the stretch of the text that it holds */
  kmp_buffer folded; /* bytes */
  kmp_buffer shifts; /* kmp_shift items, in order */
  /* The buffers begin in this room, so that ordinary rows allocate nothing. */
  kmp_shift shift_room[128];
  uint8_t folded_room[KMP_WINDOW_SIZE + 8 * KMP_BLOCK];
} kmp_window;

KMP_INLINE void kmp_start_window(kmp_window *window) {
  kmp_buffer_start(&window->folded, window->folded_room, sizeof window->folded_room);
  kmp_buffer_start(&window->shifts, window->shift_room, sizeof window->shift_room);
}

/* Empties the window and puts it at `start`, where a cluster must begin. */
KMP_INLINE void kmp_move_window(kmp_window *window, size_t start) {
  window->start = window->end = start;
  window->folded.size = window->shifts.size = 0;
}

KMP_INLINE void kmp_free_window(kmp_window *window) {
  kmp_buffer_free(&window->folded);
  kmp_buffer_free(&window->shifts);
}

/* Adds whole clusters until the window holds `size` folded bytes or reaches `limit` in the text.
 * `most` is the folded size of the longest match, as for kmp_fold_cluster. */
KMP_PRIVATE bool kmp_extend_window(kmp_job *job, kmp_folder *folder, kmp_window *window,
                                   kmp_bytes text, size_t size, size_t limit, size_t most);

/* Folds a text of under KMP_BLOCK bytes without a window. `out` has room for twice KMP_BLOCK, and
 * gets as many bytes as the text has. Returns false if the kernel cannot fold all of the text. */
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

/* The part of kmp_origin for a window that has shifts. */
KMP_PRIVATE size_t kmp_shifted_origin(const kmp_window *window, size_t offset, bool is_end);

/* Maps the start of a match, or with `is_end` its end, from the folded bytes back to the text.
 * Returns KMP_NOWHERE if `offset` lies inside a character or a cluster. */
KMP_INLINE size_t kmp_origin(const kmp_window *window, size_t offset, bool is_end) {
  KMP_ASSERT(offset <= window->folded.size);
  if (!kmp_is_boundary((kmp_bytes){window->folded.data, window->folded.size}, offset))
    return KMP_NOWHERE;
  return window->shifts.size ? kmp_shifted_origin(window, offset, is_end) : window->start + offset;
}

/* Appends all of a text, folded, and leaves room for a byte more. If `out` would pass `most` bytes,
 * the job fails with `excess` before that much is allocated. The folder must not be focused. */
KMP_PRIVATE bool kmp_fold_append(kmp_job *job, kmp_folder *folder, kmp_buffer *out, kmp_bytes text,
                                 size_t most, kmp_status excess);

#endif
