/* The bytes of a segment, stored as rows of NAME_chunks2 so that a search can read just a few.
 *
 * Row id * 2^20 + n holds the nth 4,000 bytes of the segment with that id, and then a checksum of 8
 * bytes. A row fills one page of the usual size. The checksum is seeded with the row's id, the
 * segment's size and its *seal*, which is the checksum of all its bytes. So a chunk fits only one
 * place in one version of a segment. */
#ifndef KMP_INDEX_CHUNKS_H
#define KMP_INDEX_CHUNKS_H

#include "index/statements.h"
#include "index/stored/bits.h"

enum { KMP_CHUNK_SIZE = 4000 };

/* A connection with a very low SQLITE_LIMIT_LENGTH can neither read nor write a chunk. */
KMP_INLINE bool kmp_has_room_for_chunks(const kmp_index *index) {
  return sqlite3_limit(index->db, SQLITE_LIMIT_LENGTH, -1) >= 4096;
}

/* What a row of NAME_segments2 says of its segment. */
typedef struct {
  int64_t id, size;
  uint64_t seal;
} kmp_segment_entry;

/* The chunks of one segment, as far as they have been read. All zero is ready to be opened. */
typedef struct {
  kmp_segment_entry entry;
  kmp_buffer bytes;   /* each chunk has its place here, once one has been read */
  kmp_buffer is_read; /* a bit for each chunk */
} kmp_chunks;

/* Fails the job with SQLITE_CORRUPT_VTAB, as the other functions do when they meet damage. */
KMP_PRIVATE bool kmp_refuse_segment(kmp_job *job, const kmp_index *index);

/* Turns to another segment, without reading any of it. */
KMP_PRIVATE bool kmp_open_chunks(kmp_job *job, const kmp_index *index, kmp_chunks *chunks,
                                 kmp_segment_entry entry);

/* Returns `size` bytes from `offset` on, or NULL on failure. They last until the next segment is
 * opened. Asking for bytes beyond the segment's end is damage, not misuse. */
KMP_PRIVATE const uint8_t *kmp_read_chunks(kmp_job *job, kmp_index *index, kmp_chunks *chunks,
                                           uint64_t offset, uint64_t size);

/* Reads a number of up to eight bytes, the lowest first. It is 0 on failure. */
KMP_INLINE uint64_t kmp_read_number(kmp_job *job, kmp_index *index, kmp_chunks *chunks,
                                    uint64_t offset, size_t size) {
  bool is_at_hand = offset + size < (uint64_t)chunks->entry.size && offset < UINT32_MAX &&
                    kmp_has_bit(chunks->is_read.data, (size_t)offset / KMP_CHUNK_SIZE) &&
                    kmp_has_bit(chunks->is_read.data, (size_t)(offset + size) / KMP_CHUNK_SIZE);
  const uint8_t *bytes = is_at_hand ? (const uint8_t *)chunks->bytes.data + offset
                                    : kmp_read_chunks(job, index, chunks, offset, size);
  return bytes ? kmp_load(bytes, size) : 0;
}

KMP_PRIVATE void kmp_free_chunks(kmp_chunks *chunks);

/* Deletes a segment's chunks from number `first` on. */
KMP_PRIVATE void kmp_delete_chunks(kmp_job *job, kmp_index *index, const kmp_segment_entry *entry,
                                   size_t first);

/* Stores the bytes in the place of whatever the segment had, and sets the entry's size and seal. */
KMP_PRIVATE bool kmp_write_chunks(kmp_job *job, kmp_index *index, kmp_segment_entry *entry,
                                  kmp_bytes bytes);

#endif
