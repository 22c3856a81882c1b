/* Runs a dictionary's backward automaton over one window of text. */
#ifndef KMP_KEYWORDS_HITS_H
#define KMP_KEYWORDS_HITS_H

#include "keywords/dictionary.h"

/* A hit is an offset in a window, with the longest keyword that begins there. */
typedef struct {
  uint32_t offset, keyword;
} kmp_hit;

/* It points into itself, so it cannot be copied. */
typedef struct {
  kmp_buffer found; /* the hits from right to left, so that they can be taken off its end */
  kmp_buffer marks;
  /* Room for ordinary rows, so that they allocate nothing. */
  kmp_hit hit_room[128];
  uint64_t mark_room[72];
} kmp_hits;

KMP_INLINE void kmp_start_hits(kmp_hits *hits) {
  kmp_buffer_start(&hits->found, hits->hit_room, sizeof hits->hit_room);
  kmp_buffer_start(&hits->marks, hits->mark_room, sizeof hits->mark_room);
}

KMP_INLINE void kmp_free_hits(kmp_hits *hits) {
  kmp_buffer_free(&hits->found);
  kmp_buffer_free(&hits->marks);
}

/* Finds the hits that begin in the first `starts` bytes of `text`. `found` must be empty. */
KMP_PRIVATE bool kmp_find_hits(kmp_job *job, const kmp_dictionary *dictionary, kmp_hits *hits,
                               kmp_bytes text, size_t starts);

/* Whether a text that is shorter than a block has any hit. */
KMP_PRIVATE bool kmp_has_hit(const kmp_kernel *kernel, const kmp_dictionary *dictionary,
                             kmp_bytes text);

#endif
