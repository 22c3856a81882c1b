/* Writes a segment in the form that segment.h describes, and deletes one. */
#ifndef KMP_INDEX_STORE_H
#define KMP_INDEX_STORE_H

#include "base/buffer.h"
#include "index/stored/collector.h"
#include "index/stored/segment.h"

#define KMP_NOT_KEPT UINT32_MAX

/* A segment that is yet to be stored. Each of its blocks has either had its words collected, or is
 * kept from an old segment. */
typedef struct {
  kmp_strings keys; /* the lowest of each block, and one more to end the segment */
  kmp_buffer sizes; /* a kmp_block_sizes for each block */
  kmp_collector collector;
  kmp_segment *old;       /* NULL, or one that has been read whole */
  kmp_buffer new_numbers; /* a uint32_t for each old block: its number here, or KMP_NOT_KEPT */
} kmp_draft;

/* Fails, before anything is written, if the connection's limits or its authorizer would stop a
 * segment from being stored. */
KMP_PRIVATE bool kmp_require_to_store(kmp_job *job, kmp_index *index);

/* Stores the draft as segment `id`, or as a new one if that is 0. It sorts the collector. */
KMP_PRIVATE bool kmp_store_segment(kmp_job *job, kmp_index *index, int64_t id, kmp_draft *draft);

KMP_PRIVATE bool kmp_delete_segment(kmp_job *job, kmp_index *index, const kmp_segment_entry *entry);

#endif
