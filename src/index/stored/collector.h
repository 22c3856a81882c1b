/* A collector gathers, in memory, the distinct words of some blocks and the blocks of each word.
 *
 *   kmp_collect_block(collector, 0);
 *   kmp_collect_row(collector, a row); ...
 *   kmp_collect_block(collector, a larger number); ...
 *   kmp_sort_collected(collector);
 *   ...kmp_collected_at(collector, 0) and so on...
 *   kmp_clear_collector(collector);
 */
#ifndef KMP_INDEX_COLLECTOR_H
#define KMP_INDEX_COLLECTOR_H

#include "index/stored/segment.h"

/* All zero, but for `job`, is empty. collector.c explains the buffers. */
typedef struct {
  kmp_job *job;
  size_t count;  /* of words */
  size_t weight; /* about how many bytes the words and their lists would take in a segment */
  uint32_t block;
  size_t block_weight;   /* the same for the current block, if it were the only one */
  size_t block_start;    /* the number of its first occurrence */
  uint16_t row;          /* the number of the current row in the block */
  kmp_block_sizes sizes; /* of the current block, but for `packed` */
  size_t column_words[KMP_COLUMN_BITS]; /* how many words each column has had */
  uint64_t seed;
  kmp_buffer entries, text, slots, occurrences, details, lists;
  kmp_symbol_memo memo;
} kmp_collector;

typedef struct {
  kmp_bytes word;
  const uint32_t *blocks, *end; /* ascending; each is shifted, and has the detail in its low bits */
} kmp_collected;

_Static_assert(KMP_MOST_BLOCKS <= 1 << (32 - KMP_DETAIL_BITS), "a block and its detail fit");

KMP_INLINE uint32_t kmp_detail_in(uint32_t listed) {
  return listed & (uint32_t)kmp_low_bits(KMP_DETAIL_BITS);
}

KMP_PRIVATE bool kmp_collect_block(kmp_collector *collector, size_t block);

/* Adds the words of a row, which has the key and then the indexed columns, to the current block. */
KMP_PRIVATE void kmp_collect_row(kmp_collector *collector, const kmp_index *index,
                                 sqlite3_stmt *row);

/* After this, nothing can be added until the collector is cleared. */
KMP_PRIVATE bool kmp_sort_collected(kmp_collector *collector);
KMP_PRIVATE kmp_collected kmp_collected_at(const kmp_collector *collector, size_t rank);

KMP_PRIVATE void kmp_clear_collector(kmp_collector *collector);
KMP_PRIVATE void kmp_free_collector(kmp_collector *collector);

#endif
