/* Segments as they are stored. This is format 2, together with symbols.h, grams.h, keys.h, chunks.h
 * and the tables in objects.c. It is the same on every CPU.
 *
 * The segments cover all keys but NULL, without gaps. Each has a row in NAME_segments2, with its
 * `id`, its lowest key as `start` (NULL in the first segment), and the `size` and `seal` of its
 * bytes. A segment holds n signatures. Most blocks have one, and a block with a long row has
 * several, of which all but the first have the bit KMP_CONTINUES. A block is known by the
 * number of its first signature.
 *
 * The bytes of a segment are these, with each number stored lowest byte first:
 *
 *   head       the six fields of kmp_segment_field, with 8 bytes each
 *   two keys   the segment's lowest, and the next segment's; each is empty if that end is open
 *   slices     2,048 of them, with (n + 7) / 8 bytes each; slice i holds bit i of every signature
 *   key table  n numbers of KMP_KEY_WIDTH bytes, one for each signature
 *   key bytes  the lowest keys of the blocks after the first, end to end, unless all are integers
 *
 * If those keys are all integers, a block's number in the key table is its key less KMP_KEY_BASE.
 * Otherwise each number is the offset in the key bytes at which the keys up to there end.
 *
 * So a search reads one slice for each bit of its pattern, and the keys of the blocks it finds. */
#ifndef KMP_INDEX_SEGMENT_H
#define KMP_INDEX_SEGMENT_H

#include "index/stored/chunks.h"
#include "index/stored/grams.h"
#include "index/stored/keys.h"

typedef enum {
  KMP_SIGNATURE_COUNT,
  KMP_LOW_KEY_SIZE,
  KMP_HIGH_KEY_SIZE,
  KMP_HAS_INTEGER_KEYS,
  KMP_KEY_BASE,
  KMP_KEY_WIDTH,
  KMP_SEGMENT_FIELDS
} kmp_segment_field;

enum { KMP_MOST_SIGNATURES = 6144, KMP_SLICE_WORDS = KMP_MOST_SIGNATURES / 64 };

/* A bit for each signature of a segment. A set of blocks has the bits of all their signatures. */
typedef struct {
  uint64_t words[KMP_SLICE_WORDS];
} kmp_slice_bits;

/* A segment that is being read. All zero is ready to be read into, and so is one that has been. */
typedef struct {
  kmp_chunks chunks;
  uint64_t head[KMP_SEGMENT_FIELDS];
  size_t count;    /* of signatures */
  kmp_range range; /* of the keys that it covers */
  kmp_slice_bits continues;
  uint64_t slices_offset, key_table_offset, key_bytes_offset;
  kmp_buffer probed_key; /* for kmp_block_of */
} kmp_segment;

KMP_INLINE size_t kmp_slice_size(size_t signature_count) {
  return (signature_count + 7) / 8;
}

/* Reads the head of the segment that holds `key`, or if `is_below` the keys just below it. Without
 * a key, that is the first segment or the last. The rest is read when it is needed, so all that is
 * needed must be read before the index is next written. */
KMP_PRIVATE bool kmp_read_segment(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                  kmp_bytes key, bool is_below);
KMP_PRIVATE void kmp_free_segment(kmp_segment *segment);

/* Sets the words of `slice` that the segment's signatures reach to one bit of each signature. */
KMP_PRIVATE bool kmp_read_slice(kmp_job *job, kmp_index *index, kmp_segment *segment, size_t bit,
                                kmp_slice_bits *slice);

/* Replaces the contents of `signatures` by all of the segment's. */
KMP_PRIVATE bool kmp_read_signatures(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                     kmp_buffer *signatures);

/* The block to which a signature belongs, and the one after that. */
KMP_INLINE size_t kmp_block_start(const kmp_segment *segment, size_t signature) {
  KMP_ASSERT(signature < segment->count);
  return kmp_find_clear_bit_before(segment->continues.words, signature);
}

KMP_INLINE size_t kmp_block_end(const kmp_segment *segment, size_t signature) {
  return kmp_find_bit(segment->continues.words, signature + 1, segment->count, false);
}

/* Sets `key` to a block's lowest key. `block` may also be the count, for the segment's high end. */
KMP_PRIVATE bool kmp_read_block_key(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                    size_t block, kmp_buffer *key);

/* The block that holds `key`, or if `is_below` the keys just below it. For a key outside the
 * segment it is the nearest block. */
KMP_PRIVATE size_t kmp_block_of(kmp_job *job, kmp_index *index, kmp_segment *segment, kmp_bytes key,
                                bool is_below);

#endif
