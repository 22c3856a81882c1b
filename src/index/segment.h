/* Segments as they are stored. With grams.h, keys.h and the tables in schema.c, this is format 1.
 *
 * Segments cover all keys but NULL, without gaps. Each has 1 to 1,024 blocks. Numbers are stored
 * lowest byte first.
 *
 * Its row of NAME_segments has an `id`, its `start` as a value (NULL in the first), and a `header`:
 *   4 bytes       n, the number of blocks
 *   4 bytes each  n + 1 offsets, in what follows, at which each key ends
 *   n + 1 keys    where each block starts, and where the next segment does; empty for no bound
 *   8 bytes       the checksum of all that, seeded with the id: the segment's seal
 *
 * Slice i has bit i of each block's signature, in (n + 7) / 8 bytes. Row id * 65536 + r of
 * NAME_slices has the rth group of as many whole slices as fit 1,000 bytes, and their checksum,
 * seeded with the seal plus r. So a search reads one small row for each gram and segment. */
#ifndef KMP_INDEX_SEGMENT_H
#define KMP_INDEX_SEGMENT_H

#include "index/grams.h"
#include "index/keys.h"

enum { KMP_MOST_BLOCKS = 1024, KMP_BLOCK_WORDS = KMP_MOST_BLOCKS / 64 };

/* A bit for each block of a segment. */
typedef struct {
  uint64_t words[KMP_BLOCK_WORDS];
} kmp_blocks;

/* All zero is none. It can be read into again. */
typedef struct {
  int64_t id;
  size_t count; /* of blocks */
  uint64_t seal;
  kmp_buffer header;
  kmp_buffer slices; /* room for all, of which these groups have been read: */
  uint64_t has_group[KMP_SIGNATURE_BITS / 7 / 64 + 1];
} kmp_segment;

/* Fails the job with SQLITE_CORRUPT_VTAB, as all here do when they read damage. */
KMP_PRIVATE bool kmp_refuse_damage(kmp_job *job, const kmp_index *index, const char *what);

/* Reads the segment that holds `key`, or if `is_below` the keys just below it. Without a key, that
 * is the first or the last. */
KMP_PRIVATE bool kmp_read_segment(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                  kmp_bytes key, bool is_below);
KMP_PRIVATE void kmp_free_segment(kmp_segment *segment);

/* The keys of the blocks from `first` up to `end`. */
KMP_PRIVATE kmp_range kmp_range_of(const kmp_segment *segment, size_t first, size_t end);
/* The block that holds `key`, or if `is_below` the keys just below it; else the nearest. */
KMP_PRIVATE size_t kmp_block_of(kmp_job *job, kmp_index *index, const kmp_segment *segment,
                                kmp_bytes key, bool is_below);

/* The blocks whose signatures have the bit. */
KMP_PRIVATE bool kmp_read_slice(kmp_job *job, kmp_index *index, kmp_segment *segment, size_t bit,
                                kmp_blocks *blocks);
/* Replaces `signatures` by those of all blocks. */
KMP_PRIVATE bool kmp_read_signatures(kmp_job *job, kmp_index *index, kmp_segment *segment,
                                     kmp_buffer *signatures);

/* Writes `count` blocks, with the first count + 1 of `keys`, in the place of segment `id`, or as a
 * new one if that is 0. */
KMP_PRIVATE bool kmp_write_segment(kmp_job *job, kmp_index *index, int64_t id,
                                   const kmp_strings *keys, const kmp_signature *signatures,
                                   size_t count);

#endif
