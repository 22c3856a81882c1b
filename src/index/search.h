/* The rows of a table that match, in the order of its key, found a segment at a time. */
#ifndef KMP_INDEX_SEARCH_H
#define KMP_INDEX_SEARCH_H

#include "index/schema.h"
#include "index/segment.h"
#include "search/stream.h"

typedef enum { KMP_NULL_KEYS, KMP_OTHER_KEYS, KMP_NO_KEYS } kmp_key_part;

/* All zero, but for `job` and `index`, is ready to be started. */
typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_search search; /* without a pattern, every row matches */
  bool is_descending;
  /* The keys that are left. `high` counts itself if the query gave it, and not if a segment did. */
  kmp_buffer low, high;
  bool includes_high;

  kmp_key_part parts[3], *part;
  bool scans;
  unsigned row_flags;
  kmp_buffer terms, texts, key;
  /* Of the segment being read. All is learned of it at once, so writes meanwhile hide no row. */
  kmp_segment segment;
  bool has_segment;
  kmp_blocks candidates;
  size_t first, last;     /* the blocks within the bounds */
  bool has_low, has_high; /* whether it has those bounds within it */

  kmp_statement rows; /* the current row: its key, the indexed columns, and its rowid */
} kmp_index_search;

/* After `search`, `is_descending`, `low` and `high` have been set, and the index surveyed. */
KMP_PRIVATE bool kmp_start_index_search(kmp_index_search *self);
KMP_PRIVATE bool kmp_next_index_row(kmp_index_search *self);
KMP_PRIVATE void kmp_free_index_search(kmp_index_search *self);

#endif
