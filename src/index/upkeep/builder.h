/* A builder cuts rows into blocks, collects their words, and stores the blocks as segments.
 *
 * It replaces one range of keys at a time. Its blocks are added in the order of their keys:
 *
 *   kmp_begin_range(builder, range, old);
 *   ...kmp_add_rows(builder, a query for part of the range) or kmp_keep_block(builder, block)...
 *   kmp_end_range(builder);
 */
#ifndef KMP_INDEX_BUILDER_H
#define KMP_INDEX_BUILDER_H

#include "index/stored/store.h"

/* A full segment has this weight, which is about its size. Each segment repeats the common words,
 * so larger ones make the index smaller and searches quicker. But catching up rewrites one whole.
 */
enum { KMP_SEGMENT_WEIGHT = 4 << 20 };

/* The weight of a segment that is stored. */
KMP_PRIVATE size_t kmp_weight_of(const kmp_segment *segment);

/* All zero, but for `job` and `index`, is ready to begin. */
typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_range range;
  int64_t id; /* of the segment whose place the next one takes, or 0 */
  kmp_draft draft;
  size_t weight, most_weight; /* of the draft, apart from its collector; and of the whole */
  size_t stored_count;        /* how many segments the range has got so far */
  kmp_buffer key;
} kmp_builder;

/* `old` is NULL, or the segment that has this range so far. It must have been read whole, since its
 * chunks are overwritten. That and the range's keys must last until the range is ended. */
KMP_PRIVATE bool kmp_begin_range(kmp_builder *builder, kmp_range range, kmp_segment *old);
/* Makes blocks of the rows of a KMP_SQL_TEXTS, and gives the statement back. */
KMP_PRIVATE bool kmp_add_rows(kmp_builder *builder, kmp_statement rows);
/* Adds a block of the old segment as it is. */
KMP_PRIVATE bool kmp_keep_block(kmp_builder *builder, size_t block);
KMP_PRIVATE bool kmp_end_range(kmp_builder *builder);
KMP_PRIVATE void kmp_free_builder(kmp_builder *builder);

#endif
