/* A builder cuts rows into blocks, signs them, and stores the blocks as segments.
 *
 * It replaces one range of keys at a time. Its blocks are added in the order of their keys:
 *
 *   kmp_begin_range(builder, id, range);
 *   ...kmp_add_rows(builder, part of the range) or kmp_add_block(builder, an old block)...
 *   kmp_end_range(builder);
 */
#ifndef KMP_INDEX_BUILDER_H
#define KMP_INDEX_BUILDER_H

#include "index/stored/store.h"

/* All zero, but for `job` and `index`, is ready to begin. */
typedef struct {
  kmp_job *job;
  kmp_index *index;
  kmp_symbol_memo memo;
  kmp_range range;
  int64_t id; /* of the segment whose place the next one takes, or 0 */
  kmp_new_blocks blocks;
  kmp_buffer open_signatures, open_key; /* of the block to which rows are being added */
} kmp_builder;

/* The range's keys must last until it is ended. */
KMP_PRIVATE bool kmp_begin_range(kmp_builder *builder, int64_t id, kmp_range range);
/* Reads the table's rows in a part of the range, and makes blocks of them. */
KMP_PRIVATE bool kmp_add_rows(kmp_builder *builder, kmp_range range);
/* Adds a block that is signed already. `key` is its lowest. */
KMP_PRIVATE bool kmp_add_block(kmp_builder *builder, kmp_bytes key, const kmp_signature *signatures,
                               size_t count);
KMP_PRIVATE bool kmp_end_range(kmp_builder *builder);
KMP_PRIVATE void kmp_free_builder(kmp_builder *builder);

/* Adds the grams of a row, which has the key and then the indexed columns, to a block's signatures.
 * A long row adds signatures to the block. */
KMP_PRIVATE bool kmp_sign_row(kmp_job *job, const kmp_index *index, kmp_symbol_memo *memo,
                              sqlite3_stmt *row, kmp_buffer *signatures);

#endif
