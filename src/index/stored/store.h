/* Writes a segment in the form that segment.h describes. */
#ifndef KMP_INDEX_STORE_H
#define KMP_INDEX_STORE_H

#include "index/stored/segment.h"
#include "keywords/list.h"

/* Blocks that are yet to be stored. */
typedef struct {
  kmp_buffer signatures;
  /* For each signature, the lowest key of its block, or nothing if it continues a block. One more
   * key follows the last signature that is stored, to end the segment. */
  kmp_strings keys;
} kmp_new_blocks;

/* Fails, before anything is written, if the connection's limits or its authorizer would stop a
 * segment from being stored. */
KMP_PRIVATE bool kmp_need_to_store(kmp_job *job, kmp_index *index);

/* Stores the first `count` signatures as segment `id`, or as a new one if that is 0. */
KMP_PRIVATE bool kmp_store_segment(kmp_job *job, kmp_index *index, int64_t id,
                                   const kmp_new_blocks *blocks, size_t count);

#endif
