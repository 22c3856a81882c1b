/* Reads and writes chunks, and checks their checksums. */
#include "index/stored/chunks.h"

enum { CHECKSUM_SIZE = 8, IDS_A_SEGMENT = 1 << 20 };

_Static_assert(KMP_MAX_ALLOCATION / KMP_CHUNK_SIZE < IDS_A_SEGMENT, "each chunk has an id");

KMP_INLINE uint64_t mix_word(uint64_t sum, uint64_t word) {
  sum ^= word;
  return (sum << 29 | sum >> 35) * UINT64_C(0x9E3779B97F4A7C15) + 1;
}

/* It keeps four sums, so that the CPU can work on them side by side. The bytes that are left over
 * after the last 32 are mixed in one at a time. */
static uint64_t checksum(kmp_bytes bytes, uint64_t seed) {
  uint64_t lanes[4] = {0};
  size_t at = 0;
  for (; at + sizeof lanes <= bytes.size; at += sizeof lanes) {
#pragma GCC unroll 4
    for (size_t i = 0; i < KMP_COUNT_OF(lanes); i++)
      lanes[i] = mix_word(lanes[i], kmp_load(bytes.bytes + at + 8 * i, 8));
  }
  uint64_t sum = seed;
  for (size_t i = 0; i < KMP_COUNT_OF(lanes); i++)
    sum = mix_word(sum, lanes[i]);
  for (; at < bytes.size; at++)
    sum = mix_word(sum, bytes.bytes[at]);
  return sum;
}

static int64_t chunk_id(const kmp_segment_entry *entry, size_t number) {
  return entry->id * IDS_A_SEGMENT + (int64_t)number;
}

static size_t chunk_count(const kmp_segment_entry *entry) {
  return ((size_t)entry->size + KMP_CHUNK_SIZE - 1) / KMP_CHUNK_SIZE;
}

static size_t chunk_size(const kmp_segment_entry *entry, size_t number) {
  return kmp_min(KMP_CHUNK_SIZE, (size_t)entry->size - number * KMP_CHUNK_SIZE);
}

static uint64_t chunk_checksum(const kmp_segment_entry *entry, size_t number,
                               const uint8_t *bytes) {
  uint64_t seed =
      mix_word(mix_word(entry->seal, (uint64_t)entry->size), (uint64_t)chunk_id(entry, number));
  return checksum((kmp_bytes){bytes, chunk_size(entry, number)}, seed);
}

static bool is_possible(const kmp_segment_entry *entry) {
  return entry->id > 0 && entry->id < INT64_MAX / IDS_A_SEGMENT && entry->size > 0 &&
         (uint64_t)entry->size <= KMP_MAX_ALLOCATION;
}

bool kmp_refuse_segment(kmp_job *job, const kmp_index *index) {
  return kmp_refuse_damage(job, index, "a segment is missing or damaged");
}

bool kmp_open_chunks(kmp_job *job, const kmp_index *index, kmp_chunks *chunks,
                     kmp_segment_entry entry) {
  if (!is_possible(&entry))
    return kmp_refuse_segment(job, index);
  chunks->entry = entry;
  chunks->is_read.size = 0;
  size_t size = kmp_words_for_bits(chunk_count(&entry)) * sizeof(uint64_t);
  return kmp_buffer_push_zeros(job, &chunks->is_read, size) != NULL;
}

/* Takes a statement that works on the chunks from `first` up to `end`. */
static kmp_statement take_for_chunks(kmp_job *job, kmp_index *index, kmp_sql_kind kind,
                                     const kmp_segment_entry *entry, size_t first, size_t end) {
  kmp_statement taken = kmp_take_statement(job, index, kind);
  if (taken.statement) {
    sqlite3_bind_int64(taken.statement, 1, chunk_id(entry, first));
    sqlite3_bind_int64(taken.statement, 2, chunk_id(entry, end - 1));
  }
  return taken;
}

/* The room for the segment is allocated only once a checksum has confirmed its size. */
static void fetch_chunks(kmp_job *job, kmp_index *index, kmp_chunks *chunks, size_t first,
                         size_t end) {
  const kmp_segment_entry *entry = &chunks->entry;
  kmp_statement query = take_for_chunks(job, index, KMP_SQL_CHUNKS, entry, first, end);
  for (size_t number = first; number < end && job->status == KMP_OK; number++) {
    size_t size = chunk_size(entry, number);
    kmp_bytes row =
        kmp_step(job, query.statement) ? kmp_column_bytes(job, query.statement, 0) : KMP_NO_BYTES;
    if (row.size != size + CHECKSUM_SIZE ||
        kmp_load(row.bytes + size, CHECKSUM_SIZE) != chunk_checksum(entry, number, row.bytes)) {
      kmp_refuse_segment(job, index);
    } else if (kmp_buffer_reserve(job, &chunks->bytes, (uint64_t)entry->size)) {
      memcpy((uint8_t *)chunks->bytes.data + number * KMP_CHUNK_SIZE, row.bytes, size);
      kmp_set_bit(chunks->is_read.data, number);
    }
  }
  kmp_give_back(index, &query);
}

const uint8_t *kmp_read_chunks(kmp_job *job, kmp_index *index, kmp_chunks *chunks, uint64_t offset,
                               uint64_t size) {
  uint64_t segment_size = (uint64_t)chunks->entry.size;
  if (offset > segment_size || size > segment_size - offset)
    kmp_refuse_segment(job, index);
  if (job->status != KMP_OK)
    return NULL;
  if (size == 0)
    return KMP_NO_BYTES.bytes;
  const uint64_t *is_read = chunks->is_read.data;
  size_t end = (size_t)(offset + size - 1) / KMP_CHUNK_SIZE + 1;
  size_t first = kmp_find_bit(is_read, (size_t)offset / KMP_CHUNK_SIZE, end, false);
  while (first < end) {
    fetch_chunks(job, index, chunks, first, kmp_find_bit(is_read, first, end, true));
    if (job->status != KMP_OK)
      return NULL;
    first = kmp_find_bit(is_read, first, end, false);
  }
  return (const uint8_t *)chunks->bytes.data + offset;
}

void kmp_free_chunks(kmp_chunks *chunks) {
  kmp_buffer_free(&chunks->bytes);
  kmp_buffer_free(&chunks->is_read);
}

void kmp_delete_chunks(kmp_job *job, kmp_index *index, const kmp_segment_entry *entry,
                       size_t first) {
  kmp_step_once(job, index,
                take_for_chunks(job, index, KMP_SQL_DELETE_CHUNKS, entry, first, IDS_A_SEGMENT));
}

bool kmp_write_chunks(kmp_job *job, kmp_index *index, kmp_segment_entry *entry, kmp_bytes bytes) {
  entry->size = (int64_t)bytes.size;
  entry->seal = checksum(bytes, 0);
  if (!is_possible(entry))
    return kmp_refuse_segment(job, index);
  kmp_delete_chunks(job, index, entry, chunk_count(entry)); /* the segment may have shrunk */
  /* A chunk that exists keeps its own rowid. */
  uint64_t first_rowid =
      (uint64_t)kmp_step_once(job, index, kmp_take_statement(job, index, KMP_SQL_NEW_CHUNK_ROWID));
  uint8_t row[KMP_CHUNK_SIZE + CHECKSUM_SIZE];
  kmp_statement put = kmp_take_statement(job, index, KMP_SQL_PUT_CHUNK);
  for (size_t number = 0; number < chunk_count(entry) && job->status == KMP_OK; number++) {
    size_t size = chunk_size(entry, number);
    memcpy(row, bytes.bytes + number * KMP_CHUNK_SIZE, size);
    kmp_store(row + size, chunk_checksum(entry, number, row));
    sqlite3_bind_int64(put.statement, 1, (int64_t)(first_rowid + number));
    sqlite3_bind_int64(put.statement, 2, chunk_id(entry, number));
    kmp_succeeds(job, index->db,
                 sqlite3_bind_blob64(put.statement, 3, row, size + CHECKSUM_SIZE, SQLITE_STATIC));
    kmp_step(job, put.statement);
    sqlite3_reset(put.statement);
  }
  kmp_give_back(index, &put);
  return job->status == KMP_OK;
}
