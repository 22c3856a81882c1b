/* Runs a dictionary's backward automaton over one window of text. */
#ifndef KMP_KEYWORDS_HITS_H
#define KMP_KEYWORDS_HITS_H

#include "keywords/dictionary.h"

/* The longest keyword that begins at an offset of a window. */
typedef struct {
  uint32_t offset, keyword;
} kmp_hit;

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_buffer hits; /* the leftmost last */
  kmp_buffer marks;
  unsigned unfiltered; /* how many more windows to read whole, since the filter passed too much */
  /* Room for ordinary rows, so that they allocate nothing. */
  kmp_hit hit_room[128];
  uint64_t mark_room[72];
} kmp_scan;

KMP_INLINE void kmp_start_scan(kmp_scan *scan) {
  kmp_buffer_start(&scan->hits, scan->hit_room, sizeof scan->hit_room);
  kmp_buffer_start(&scan->marks, scan->mark_room, sizeof scan->mark_room);
  scan->unfiltered = 0;
}

KMP_INLINE void kmp_free_scan(kmp_scan *scan) {
  kmp_buffer_free(&scan->hits);
  kmp_buffer_free(&scan->marks);
}

/* Finds the hits that begin in the first `starts` bytes of `text`. `hits` must be empty. */
KMP_PRIVATE bool kmp_scan_window(kmp_job *job, const kmp_dictionary *dictionary, kmp_scan *scan,
                                 kmp_bytes text, size_t starts);

#endif
