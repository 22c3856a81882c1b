#include "index/segment.h"

enum { COUNT_SIZE = 4, CHECKSUM_SIZE = 8, GROUP_SIZE = 1000, ROWS_A_SEGMENT = 1 << 16 };

#define LARGEST_ID (INT64_MAX / ROWS_A_SEGMENT - 1)

static uint64_t checksum(kmp_bytes bytes, uint64_t seed) {
  uint64_t sum = seed + bytes.size;
  for (size_t at = 0; at < bytes.size; at += 8) {
    sum ^= at + 8 <= bytes.size ? kmp_load(bytes.bytes + at, 8)
                                : kmp_load(bytes.bytes + at, bytes.size - at);
    sum = (sum << 29 | sum >> 35) * UINT64_C(0x9E3779B97F4A7C15) + 1;
  }
  return sum;
}

static bool is_sealed(kmp_bytes bytes, uint64_t seed) {
  return bytes.size >= CHECKSUM_SIZE &&
         checksum(kmp_slice(bytes, 0, bytes.size - CHECKSUM_SIZE), seed) ==
             kmp_load(bytes.bytes + bytes.size - CHECKSUM_SIZE, CHECKSUM_SIZE);
}

bool kmp_refuse_damage(kmp_job *job, const kmp_index *index, const char *what) {
  char *message =
      kmp_made(job, sqlite3_mprintf("%s: %s: run INSERT INTO \"%w\"(\"%w\") VALUES ('rebuild')",
                                    index->name, what, index->name, index->name));
  kmp_fail_with(job, SQLITE_CORRUPT_VTAB, message);
  sqlite3_free(message);
  return false;
}

static bool refuse_segment(kmp_job *job, const kmp_index *index) {
  return kmp_refuse_damage(job, index, "a segment is missing or damaged");
}

static size_t key_end(const kmp_segment *segment, size_t block) {
  return (size_t)kmp_load((const uint8_t *)segment->header.data + COUNT_SIZE * (block + 1),
                          COUNT_SIZE);
}

static kmp_bytes key_at_block(const kmp_segment *segment, size_t block) {
  size_t base = COUNT_SIZE * (segment->count + 2);
  return kmp_slice(kmp_buffer_bytes(&segment->header),
                   base + (block > 0 ? key_end(segment, block - 1) : 0),
                   base + key_end(segment, block));
}

kmp_range kmp_range_of(const kmp_segment *segment, size_t first, size_t end) {
  return (kmp_range){key_at_block(segment, first), key_at_block(segment, end)};
}

static bool parse_header(kmp_segment *segment) {
  kmp_bytes header = kmp_buffer_bytes(&segment->header);
  if (segment->id < 1 || segment->id > LARGEST_ID || header.size < COUNT_SIZE + CHECKSUM_SIZE ||
      !is_sealed(header, (uint64_t)segment->id))
    return false;
  segment->seal = kmp_load(header.bytes + header.size - CHECKSUM_SIZE, CHECKSUM_SIZE);
  segment->count = (size_t)kmp_load(header.bytes, COUNT_SIZE);
  size_t fixed = COUNT_SIZE * (segment->count + 2) + CHECKSUM_SIZE;
  if (segment->count < 1 || segment->count > KMP_MOST_BLOCKS || header.size < fixed)
    return false;
  for (size_t block = 0, start = 0; block <= segment->count; start = key_end(segment, block++)) {
    size_t end = key_end(segment, block);
    bool may_be_open = block == 0 || block == segment->count;
    if (end < start || end > header.size - fixed ||
        !(end == start ? may_be_open : kmp_is_key(key_at_block(segment, block))))
      return false;
  }
  return true;
}

static bool holds_key(kmp_job *job, kmp_index *index, const kmp_segment *segment, kmp_bytes key,
                      bool is_below) {
  kmp_range range = kmp_range_of(segment, 0, segment->count);
  if (key.size == 0)
    return (is_below ? range.below : range.from).size == 0;
  return (range.from.size == 0 || kmp_compare_keys(job, index, key, range.from) >= is_below) &&
         (range.below.size == 0 || kmp_compare_keys(job, index, key, range.below) < is_below);
}

static bool fetch_header(kmp_job *job, kmp_index *index, kmp_segment *segment, unsigned kind,
                         kmp_bytes key) {
  kmp_statement query = kmp_take_query(job, index, kind);
  bool is_found = (key.size == 0 || kmp_bind_key(job, index, query.statement, 1, key)) &&
                  kmp_step(job, query.statement);
  if (is_found) {
    segment->id = sqlite3_column_int64(query.statement, 0);
    kmp_set_key(job, &segment->header, kmp_column_bytes(job, query.statement, 1));
  }
  kmp_give_back(index, &query);
  return is_found && job->status == KMP_OK;
}

static size_t slice_size(size_t count) {
  return (count - 1) / 8 + 1;
}

/* With room to read or write a whole word anywhere. */
static size_t slices_room(size_t count) {
  return KMP_SIGNATURE_BITS * slice_size(count) + sizeof(uint64_t);
}

bool kmp_read_segment(kmp_job *job, kmp_index *index, kmp_segment *segment, kmp_bytes key,
                      bool is_below) {
  unsigned kind = key.size > 0 ? (is_below ? KMP_SQL_SEGMENT_BELOW : KMP_SQL_SEGMENT_AT)
                               : (is_below ? KMP_SQL_LAST_SEGMENT : KMP_SQL_FIRST_SEGMENT);
  memset(segment->has_group, 0, sizeof segment->has_group);
  if (!(fetch_header(job, index, segment, kind, key) ||
        fetch_header(job, index, segment, KMP_SQL_FIRST_SEGMENT, KMP_NO_BYTES)) ||
      !parse_header(segment) || !holds_key(job, index, segment, key, is_below))
    return refuse_segment(job, index);
  return job->status == KMP_OK;
}

void kmp_free_segment(kmp_segment *segment) {
  kmp_buffer_free(&segment->header);
  kmp_buffer_free(&segment->slices);
}

size_t kmp_block_of(kmp_job *job, kmp_index *index, const kmp_segment *segment, kmp_bytes key,
                    bool is_below) {
  size_t low = 0;
  for (size_t high = segment->count; high - low > 1;) {
    size_t middle = (low + high) / 2;
    *(kmp_compare_keys(job, index, key, key_at_block(segment, middle)) >= is_below ? &low : &high) =
        middle;
  }
  return low;
}

/* Where a group is among all slices, end to end. */
static size_t group_start(size_t count, size_t group) {
  return kmp_min(group * (GROUP_SIZE / slice_size(count)), KMP_SIGNATURE_BITS) * slice_size(count);
}

static size_t group_of(size_t count, size_t bit) {
  /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a slice has at most 128 bytes */
  return bit / (GROUP_SIZE / slice_size(count));
}

static bool need_group(kmp_job *job, kmp_index *index, kmp_segment *segment, size_t group) {
  if (kmp_has_bit(segment->has_group, group))
    return true;
  size_t start = group_start(segment->count, group);
  size_t size = group_start(segment->count, group + 1) - start;
  kmp_statement query = kmp_take_query(job, index, KMP_SQL_SLICES);
  if (query.statement)
    sqlite3_bind_int64(query.statement, 1, segment->id * ROWS_A_SEGMENT + (int64_t)group);
  kmp_bytes row =
      kmp_step(job, query.statement) ? kmp_column_bytes(job, query.statement, 0) : KMP_NO_BYTES;
  if (row.size != size + CHECKSUM_SIZE || !is_sealed(row, segment->seal + group))
    refuse_segment(job, index);
  else if (kmp_buffer_reserve(job, &segment->slices, slices_room(segment->count)))
    memcpy((uint8_t *)segment->slices.data + start, row.bytes, size);
  kmp_give_back(index, &query);
  kmp_set_bit(segment->has_group, group);
  return job->status == KMP_OK;
}

bool kmp_read_slice(kmp_job *job, kmp_index *index, kmp_segment *segment, size_t bit,
                    kmp_blocks *blocks) {
  if (!need_group(job, index, segment, group_of(segment->count, bit)))
    return false;
  uint8_t slice[sizeof *blocks] = {0};
  size_t size = slice_size(segment->count);
  memcpy(slice, (const uint8_t *)segment->slices.data + bit * size, size);
  for (size_t word = 0; word < KMP_BLOCK_WORDS; word++)
    blocks->words[word] = kmp_load(slice + 8 * word, 8);
  return true;
}

/* Bit j of word i changes places with bit i of word j. */
static void transpose(uint64_t *square) {
  uint64_t mask = UINT32_MAX;
#pragma GCC unroll 6
  for (size_t half = 32; half > 0; half /= 2, mask ^= mask << half) {
    for (size_t base = 0; base < 64; base += 2 * half) {
      for (size_t i = base; i < base + half; i++) {
        uint64_t swapped = (square[i] >> half ^ square[i + half]) & mask;
        square[i] ^= swapped << half;
        square[i + half] ^= swapped;
      }
    }
  }
}

bool kmp_read_signatures(kmp_job *job, kmp_index *index, kmp_segment *segment,
                         kmp_buffer *signatures) {
  size_t count = segment->count;
  for (size_t group = 0; group <= group_of(count, KMP_SIGNATURE_BITS - 1); group++) {
    if (!need_group(job, index, segment, group))
      return false;
  }
  uint8_t *slices = segment->slices.data;
  memset(slices + KMP_SIGNATURE_BITS * slice_size(count), 0, sizeof(uint64_t));
  signatures->size = 0;
  kmp_signature *all = kmp_buffer_push(job, signatures, count * sizeof *all);
  for (size_t word = 0; all && word < KMP_SIGNATURE_WORDS; word++) {
    for (size_t first = 0; first < count; first += 64) {
      uint64_t square[64];
      for (size_t i = 0; i < 64; i++)
        square[i] = kmp_load(slices + (64 * word + i) * slice_size(count) + first / 8, 8);
      transpose(square);
      for (size_t i = 0; i < kmp_min(64, count - first); i++)
        all[first + i].words[word] = square[i];
    }
  }
  return all != NULL;
}

static void make_slices(const kmp_signature *signatures, size_t count, uint8_t *slices) {
  for (size_t word = 0; word < KMP_SIGNATURE_WORDS; word++) {
    uint64_t squares[KMP_BLOCK_WORDS][64];
    for (size_t first = 0; first < count; first += 64) {
      for (size_t i = 0; i < 64; i++)
        squares[first / 64][i] = first + i < count ? signatures[first + i].words[word] : 0;
      transpose(squares[first / 64]);
    }
    /* In order, since a slice's last word spills into the next. */
    for (size_t i = 0; i < 64; i++) {
      for (size_t first = 0; first < count; first += 64)
        kmp_store(slices + (64 * word + i) * slice_size(count) + first / 8, squares[first / 64][i]);
    }
  }
}

static bool write_slices(kmp_job *job, kmp_index *index, int64_t id, uint64_t seal,
                         const uint8_t *slices, size_t count) {
  sqlite3_stmt *clear =
      kmp_prepare(job, index, "DELETE FROM @slices WHERE id BETWEEN ?1 + ?2 AND ?1 + 65535");
  size_t groups = group_of(count, KMP_SIGNATURE_BITS - 1) + 1;
  if (clear) {
    sqlite3_bind_int64(clear, 1, id * ROWS_A_SEGMENT);
    sqlite3_bind_int64(clear, 2, (int64_t)groups);
  }
  kmp_run(job, clear);
  uint8_t row[GROUP_SIZE + CHECKSUM_SIZE];
  sqlite3_stmt *put = kmp_prepare(job, index, "REPLACE INTO @slices VALUES (?1, ?2)");
  for (size_t group = 0; group < groups && job->status == KMP_OK; group++) {
    size_t size = group_start(count, group + 1) - group_start(count, group);
    memcpy(row, slices + group_start(count, group), size);
    kmp_store(row + size, checksum((kmp_bytes){row, size}, seal + group));
    sqlite3_bind_int64(put, 1, id * ROWS_A_SEGMENT + (int64_t)group);
    kmp_succeeds(job, index->db,
                 sqlite3_bind_blob64(put, 2, row, size + CHECKSUM_SIZE, SQLITE_STATIC));
    kmp_step(job, put);
    sqlite3_reset(put);
  }
  sqlite3_finalize(put);
  return job->status == KMP_OK;
}

static bool append_number(kmp_job *job, kmp_buffer *header, uint64_t number, size_t size) {
  uint8_t bytes[sizeof number];
  kmp_store(bytes, number);
  return kmp_buffer_append(job, header, bytes, size);
}

/* Returns the seal. */
static uint64_t write_header(kmp_job *job, kmp_index *index, int64_t id, const kmp_strings *keys,
                             size_t count) {
  const uint32_t *ends = keys->ends.data;
  kmp_buffer header = {0};
  append_number(job, &header, count, COUNT_SIZE);
  for (size_t i = 0; i <= count; i++)
    append_number(job, &header, ends[i], COUNT_SIZE);
  kmp_buffer_append(job, &header, keys->bytes.data, ends[count]);
  uint64_t seal = checksum(kmp_buffer_bytes(&header), (uint64_t)id);
  append_number(job, &header, seal, CHECKSUM_SIZE);
  sqlite3_stmt *put = kmp_prepare(job, index, "REPLACE INTO @segments VALUES (?1, ?2, ?3)");
  if (kmp_bind_key(job, index, put, 2, kmp_string_at(keys, 0))) {
    sqlite3_bind_int64(put, 1, id);
    kmp_succeeds(job, index->db,
                 sqlite3_bind_blob64(put, 3, header.data, header.size, SQLITE_STATIC));
  }
  kmp_run(job, put);
  kmp_buffer_free(&header);
  return seal;
}

static int64_t new_id(kmp_job *job, kmp_index *index) {
  sqlite3_stmt *query = kmp_prepare(job, index, "SELECT id FROM @segments ORDER BY id DESC");
  int64_t last = kmp_step(job, query) ? sqlite3_column_int64(query, 0) : 0;
  sqlite3_finalize(query);
  return last >= 0 && last < LARGEST_ID ? last + 1 : refuse_segment(job, index);
}

bool kmp_write_segment(kmp_job *job, kmp_index *index, int64_t id, const kmp_strings *keys,
                       const kmp_signature *signatures, size_t count) {
  id = id ? id : new_id(job, index);
  uint64_t seal = write_header(job, index, id, keys, count);
  uint8_t *slices = kmp_allocate(job, slices_room(count), 1);
  if (slices) {
    make_slices(signatures, count, slices);
    write_slices(job, index, id, seal, slices, count);
  }
  kmp_free(slices);
  return job->status == KMP_OK;
}
