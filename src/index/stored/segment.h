/* Segments as they are stored. This is format 4, together with symbols.h, words.h, keys.h, chunks.h
 * and the tables in upkeep/objects.c. It is the same on every CPU.
 *
 * The segments cover all keys but NULL, without gaps. Each has a row in NAME_segments2, with its
 * `id`, its lowest key as `start` (NULL in the first segment), and the `size` and `seal` of its
 * bytes. Those bytes are these, with each number stored lowest byte first:
 *
 *   head       the fields of kmp_segment_field, with 8 bytes each
 *   two keys   the segment's lowest, and the next segment's; each is empty if that end is open
 *   directory  a kmp_page_entry for each page of words, and one more for the end of the last
 *   words      in order, each followed by the size of its list
 *   lists      the blocks of each word, in the same order
 *   sizes      three tables, one for each member of kmp_block_sizes, with a number for each block
 *   key table  a number of KMP_KEY_WIDTH bytes for each block
 *   key bytes  the lowest keys of the blocks after the first, end to end, unless all are integers
 *
 * The size of a list has a byte for each digit in base 32, the highest first. Such bytes are below
 * a space, so they also part the words, and a string can be searched for in them as in any text.
 *
 * A list holds, for each block, twice the number of blocks skipped since the one before. If the
 * word's detail there (words.h) is not the segment's usual one, that number is 1 more, and the
 * detail follows. Each number has 7 bits in a byte, the lowest first, and the top bit is set in all
 * its bytes but the last. If "tea" is once in blocks 0 and 200, and twice in block 1, its list is
 * 00 01 11 8C 03, and the words have 74 65 61 05.
 *
 * If the keys are integers, that of block i is KMP_KEY_BASE + i + its number in the key table. So
 * keys without gaps take no room. Otherwise that number is where its key ends in the key bytes. */
#ifndef KMP_INDEX_SEGMENT_H
#define KMP_INDEX_SEGMENT_H

#include "index/stored/bits.h"
#include "index/stored/chunks.h"
#include "index/stored/keys.h"
#include "index/stored/words.h"

typedef enum {
  KMP_BLOCK_COUNT,
  KMP_PAGE_COUNT,
  KMP_LOW_KEY_SIZE,
  KMP_HIGH_KEY_SIZE,
  KMP_HAS_INTEGER_KEYS,
  KMP_KEY_BASE,
  KMP_KEY_WIDTH,
  KMP_USUAL_DETAIL,
  KMP_SUM_OF_LENGTHS, /* of the blocks' `least_length` */
  KMP_SEGMENT_FIELDS
} kmp_segment_field;

enum { KMP_MOST_BLOCKS = 1 << 19, KMP_SIZE_DIGIT_BITS = 5, KMP_PAGE_ENTRY_SIZE = 16 };

/* How much text a block was made from. A length is a number of units, or the most that fits. */
typedef struct {
  uint8_t packed;        /* the bytes of all its rows, by kmp_pack_size */
  uint8_t least_first;   /* the least length of a row's first column */
  uint16_t least_length; /* the least length of all the indexed columns of a row */
} kmp_block_sizes;

/* A page is a stretch of the words, at which reading can begin. */
typedef struct {
  uint64_t head;         /* the kmp_word_head of its first word */
  uint32_t words, lists; /* where it begins among the words, and among the lists */
} kmp_page_entry;

/* A segment that is being read. All zero is ready to be read into, and so is one that has been. */
typedef struct {
  kmp_chunks chunks;
  uint64_t head[KMP_SEGMENT_FIELDS];
  size_t count; /* of blocks */
  size_t page_count;
  kmp_range range; /* of the keys that it covers */
  const uint8_t *directory;
  uint64_t words_offset, lists_offset, sizes_offset, key_table_offset, key_bytes_offset;
  kmp_buffer dropped; /* see kmp_blocks_with_dropped; empty until that is called */
  kmp_buffer scratch_keys[2];
} kmp_segment;

/* Reads the head of the segment that holds `key`, or if `is_below` the keys just below it. Without
 * a key, that is the first segment or the last. The rest is read when it is needed, so all that is
 * needed must be read before the index is next written. */
KMP_PRIVATE bool kmp_read_segment(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                  kmp_bytes key, bool is_below);

/* Reads the segment after this one, or the first if `segment` is all zero. It is false after the
 * last, or if the job has failed. The index may be written between two calls. */
KMP_PRIVATE bool kmp_next_segment(kmp_job *job, kmp_index *index, kmp_segment *segment);

/* Leaves the segment all zero. */
KMP_PRIVATE void kmp_free_segment(kmp_segment *segment);

KMP_INLINE kmp_page_entry kmp_page_entry_of(const kmp_segment *segment, size_t page) {
  KMP_ASSERT(page <= segment->page_count);
  const uint8_t *bytes = segment->directory + page * KMP_PAGE_ENTRY_SIZE;
  return (kmp_page_entry){kmp_load(bytes, 8), (uint32_t)kmp_load(bytes + 8, 4),
                          (uint32_t)kmp_load(bytes + 12, 4)};
}

/* A block's size is rounded down to four significant bits, and stored as a tiny float. */
KMP_INLINE uint8_t kmp_pack_size(size_t size) {
  size_t shift = kmp_highest_bit(kmp_min(size, UINT32_MAX) | 8) - 3;
  return (uint8_t)(8 * shift + (kmp_min(size, UINT32_MAX) >> shift));
}

KMP_INLINE uint64_t kmp_unpack_size(uint8_t packed) {
  return packed < 8 ? packed : (uint64_t)(8 + packed % 8) << (packed / 8 - 1);
}

/* The packed sizes of all the blocks, or NULL on failure. */
KMP_INLINE const uint8_t *kmp_read_sizes(kmp_job *job, kmp_index *index, kmp_segment *segment) {
  return kmp_read_chunks(job, index, &segment->chunks, segment->sizes_offset, segment->count);
}

/* These two read one of a block's other sizes. They are 0 on failure. */
KMP_INLINE uint8_t kmp_read_least_first(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                        size_t block) {
  uint64_t offset = segment->sizes_offset + segment->count + block;
  return (uint8_t)kmp_read_number(job, index, &segment->chunks, offset, 1);
}

KMP_INLINE uint16_t kmp_read_least_length(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                          size_t block) {
  uint64_t offset = segment->sizes_offset + 2 * (segment->count + block);
  return (uint16_t)kmp_read_number(job, index, &segment->chunks, offset, 2);
}

/* Sets `key` to a block's lowest key. `block` may also be the count, for the segment's high end. */
KMP_PRIVATE bool kmp_read_block_key(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                    size_t block, kmp_buffer *key);

/* Takes a statement that works on the keys of the blocks from `first` up to `end`. */
KMP_PRIVATE kmp_statement kmp_take_for_blocks(kmp_job *job, kmp_index *index, kmp_sql_kind kind,
                                              kmp_segment *segment, size_t first, size_t end);

/* The block that holds `key`, or if `is_below` the keys just below it. For a key outside the
 * segment it is the nearest block. */
KMP_PRIVATE size_t kmp_block_of(kmp_job *job, kmp_index *index, kmp_segment *segment, kmp_bytes key,
                                bool is_below);

#endif
