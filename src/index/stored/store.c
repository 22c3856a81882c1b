/* Lays out the bytes of a segment, and writes them with its row in NAME_segments2. */
#include "index/stored/store.h"

#include "index/stored/transpose.h"

bool kmp_need_to_store(kmp_job *job, kmp_index *index) {
  static const kmp_sql_kind writes[] = {KMP_SQL_PUT_SEGMENT, KMP_SQL_NEW_CHUNK_ROWID,
                                        KMP_SQL_PUT_CHUNK, KMP_SQL_DELETE_CHUNKS,
                                        KMP_SQL_CLEAR_PENDING};
  if (!kmp_has_room_for_chunks(index))
    return kmp_fail_with(job, SQLITE_TOOBIG, "writing needs a length limit of 4,096 bytes or more");
  /* An authorizer is asked when a statement is prepared. */
  for (size_t i = 0; i < KMP_COUNT_OF(writes); i++) {
    kmp_statement write = kmp_take_statement(job, index, writes[i]);
    kmp_give_back(index, &write);
  }
  return job->status == KMP_OK;
}

/* The number that the key table holds for a signature. */
static uint64_t key_number(const kmp_strings *keys, const uint64_t *head, size_t signature) {
  if (!head[KMP_HAS_INTEGER_KEYS]) {
    const uint32_t *ends = keys->ends.data;
    return ends[signature] - ends[0];
  }
  kmp_bytes key = kmp_string_at(keys, signature);
  return signature > 0 && key.size > 0 ? (uint64_t)kmp_integer_of_key(key) - head[KMP_KEY_BASE] : 0;
}

static void fill_head(const kmp_strings *keys, size_t count, uint64_t *head) {
  head[KMP_SIGNATURE_COUNT] = count;
  head[KMP_LOW_KEY_SIZE] = kmp_string_at(keys, 0).size;
  head[KMP_HIGH_KEY_SIZE] = kmp_string_at(keys, count).size;
  head[KMP_HAS_INTEGER_KEYS] = true;
  head[KMP_KEY_BASE] = head[KMP_KEY_WIDTH] = 0;
  /* Going backward leaves the lowest key as the base. */
  for (size_t signature = count - 1; signature > 0; signature--) {
    kmp_bytes key = kmp_string_at(keys, signature);
    if (kmp_is_integer_key(key))
      head[KMP_KEY_BASE] = (uint64_t)kmp_integer_of_key(key);
    else if (key.size > 0)
      head[KMP_HAS_INTEGER_KEYS] = false;
  }
  uint64_t all_bits = 0;
  for (size_t signature = 0; signature < count; signature++)
    all_bits |= key_number(keys, head, signature);
  head[KMP_KEY_WIDTH] = all_bits ? kmp_highest_bit(all_bits) / 8 + 1 : 0;
}

static void append_number(kmp_job *job, kmp_buffer *out, uint64_t number, size_t size) {
  uint8_t bytes[sizeof number];
  kmp_store(bytes, number);
  kmp_buffer_append(job, out, bytes, size);
}

static void append_key(kmp_job *job, kmp_buffer *out, const kmp_strings *keys, size_t signature) {
  kmp_bytes key = kmp_string_at(keys, signature);
  kmp_buffer_append(job, out, key.bytes, key.size);
}

static bool lay_out_segment(kmp_job *job, const kmp_new_blocks *blocks, size_t count,
                            kmp_buffer *out) {
  const kmp_strings *keys = &blocks->keys;
  uint64_t head[KMP_SEGMENT_FIELDS];
  fill_head(keys, count, head);
  size_t slices_size = KMP_SIGNATURE_BITS * kmp_slice_size(count);
  if (!kmp_buffer_reserve(job, out,
                          (uint64_t)sizeof head + slices_size + count * 8 + keys->bytes.size))
    return false;
  for (size_t field = 0; field < KMP_SEGMENT_FIELDS; field++)
    append_number(job, out, head[field], 8);
  append_key(job, out, keys, 0);
  append_key(job, out, keys, count);
  kmp_signatures_to_slices(blocks->signatures.data, count, (uint8_t *)out->data + out->size);
  out->size += slices_size;
  for (size_t signature = 0; signature < count; signature++)
    append_number(job, out, key_number(keys, head, signature), (size_t)head[KMP_KEY_WIDTH]);
  for (size_t signature = 1; !head[KMP_HAS_INTEGER_KEYS] && signature < count; signature++)
    append_key(job, out, keys, signature);
  return job->status == KMP_OK;
}

/* If the largest id is absurd, this returns one that kmp_write_chunks refuses. */
static int64_t new_segment_id(kmp_job *job, kmp_index *index) {
  kmp_statement query = kmp_take_statement(job, index, KMP_SQL_LAST_SEGMENT_ID);
  int64_t last = kmp_step(job, query.statement) ? sqlite3_column_int64(query.statement, 0) : 0;
  kmp_give_back(index, &query);
  return last < INT64_MAX ? last + 1 : last;
}

static bool put_entry(kmp_job *job, kmp_index *index, kmp_segment_entry entry, kmp_bytes start) {
  kmp_statement put = kmp_take_statement(job, index, KMP_SQL_PUT_SEGMENT);
  if (kmp_bind_key(job, index, put.statement, 2, start)) {
    sqlite3_bind_int64(put.statement, 1, entry.id);
    sqlite3_bind_int64(put.statement, 3, entry.size);
    sqlite3_bind_int64(put.statement, 4, (int64_t)entry.seal);
    kmp_step(job, put.statement);
  }
  kmp_give_back(index, &put);
  /* Otherwise the old segment would stay, while its pending rows were cleared. */
  if (sqlite3_changes(index->db) == 0)
    kmp_fail_with(job, SQLITE_AUTH, "an authorizer makes SQLite ignore the index's writes");
  return job->status == KMP_OK;
}

bool kmp_store_segment(kmp_job *job, kmp_index *index, int64_t id, const kmp_new_blocks *blocks,
                       size_t count) {
  KMP_ASSERT(count > 0 && count <= KMP_MOST_SIGNATURES);
  KMP_ASSERT(count <= blocks->signatures.size / sizeof(kmp_signature));
  KMP_ASSERT(count < kmp_strings_count(&blocks->keys));
  kmp_segment_entry entry = {.id = id ? id : new_segment_id(job, index)};
  kmp_buffer bytes = {0};
  if (lay_out_segment(job, blocks, count, &bytes) &&
      kmp_write_chunks(job, index, &entry, kmp_buffer_bytes(&bytes)))
    put_entry(job, index, entry, kmp_string_at(&blocks->keys, 0));
  kmp_buffer_free(&bytes);
  return job->status == KMP_OK;
}
