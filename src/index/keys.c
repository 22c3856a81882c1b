#include "index/keys.h"

#include "host/values.h"

enum { NUMBER_SIZE = 8 };

/* A SQLite built without UTF-16 lacks these, and never needs them. */
#if defined(SQLITE_CORE) && (defined(__ELF__) || defined(__wasm__))
#pragma weak sqlite3_value_text16le
#pragma weak sqlite3_value_text16be
#endif

bool kmp_set_key(kmp_job *job, kmp_buffer *key, kmp_bytes bytes) {
  key->size = 0;
  return kmp_buffer_append(job, key, bytes.bytes, bytes.size);
}

bool kmp_key_of_value(kmp_job *job, const kmp_index *index, sqlite3_value *value, kmp_buffer *key) {
  uint8_t start[1 + NUMBER_SIZE] = {(uint8_t)sqlite3_value_type(value), index->bom[0],
                                    index->bom[1]};
  if (start[0] == SQLITE_INTEGER || start[0] == SQLITE_FLOAT) {
    uint64_t bits = (uint64_t)sqlite3_value_int64(value);
    double real = sqlite3_value_double(value);
    if (start[0] == SQLITE_FLOAT)
      memcpy(&bits, &real, sizeof bits);
    kmp_store(start + 1, bits);
    return kmp_set_key(job, key, (kmp_bytes){start, sizeof start});
  }
  kmp_bytes bytes = KMP_NO_BYTES;
  bool is_utf16 = start[0] == SQLITE_TEXT && index->bom[0];
  if (is_utf16) {
    bytes.size = (size_t)sqlite3_value_bytes16(value);
    bytes.bytes =
        index->bom[0] == 0xFF ? sqlite3_value_text16le(value) : sqlite3_value_text16be(value);
  } else {
    kmp_read_bytes(job, value, &bytes);
  }
  return (bytes.bytes || kmp_fail(job, KMP_NO_MEMORY)) && job->status == KMP_OK &&
         kmp_set_key(job, key, (kmp_bytes){start, is_utf16 ? 3 : 1}) &&
         kmp_buffer_append(job, key, bytes.bytes, bytes.size);
}

bool kmp_read_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *row, kmp_buffer *key) {
  return kmp_key_of_value(job, index, sqlite3_column_value(row, 0), key);
}

bool kmp_is_key(kmp_bytes key) {
  uint8_t type = key.size > 0 ? key.bytes[0] : 0;
  return type == SQLITE_TEXT || type == SQLITE_BLOB ||
         ((type == SQLITE_INTEGER || type == SQLITE_FLOAT) && key.size == 1 + NUMBER_SIZE);
}

static int64_t integer_of(kmp_bytes key) {
  return (int64_t)kmp_load(key.bytes + 1, NUMBER_SIZE);
}

static int bind_key(const kmp_index *index, sqlite3_stmt *statement, int parameter, kmp_bytes key) {
  if (!kmp_is_key(key))
    return sqlite3_bind_null(statement, parameter);
  if (key.bytes[0] == SQLITE_BLOB)
    return sqlite3_bind_blob64(statement, parameter, key.bytes + 1, key.size - 1, SQLITE_TRANSIENT);
  if (key.bytes[0] == SQLITE_TEXT)
    return sqlite3_bind_text64(statement, parameter, (const char *)key.bytes + 1, key.size - 1,
                               SQLITE_TRANSIENT, index->bom[0] ? SQLITE_UTF16 : SQLITE_UTF8);
  int64_t bits = integer_of(key);
  double real = 0;
  memcpy(&real, &bits, sizeof real);
  return key.bytes[0] == SQLITE_FLOAT ? sqlite3_bind_double(statement, parameter, real)
                                      : sqlite3_bind_int64(statement, parameter, bits);
}

bool kmp_bind_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *statement, int parameter,
                  kmp_bytes key) {
  return job->status == KMP_OK &&
         kmp_succeeds(job, index->db, bind_key(index, statement, parameter, key));
}

kmp_statement kmp_query_range(kmp_job *job, kmp_index *index, unsigned kind, kmp_range range) {
  kind += (range.from.size ? KMP_ROWS_FROM : 0U) + (range.below.size ? KMP_ROWS_BELOW : 0U);
  kmp_statement query = kmp_take_query(job, index, kind);
  if (range.from.size)
    kmp_bind_key(job, index, query.statement, 1, range.from);
  if (range.below.size)
    kmp_bind_key(job, index, query.statement, 2, range.below);
  return query;
}

int kmp_compare_keys(kmp_job *job, kmp_index *index, kmp_bytes a, kmp_bytes b) {
  if (kmp_are_equal(a, b))
    return 0;
  if (a.bytes[0] == SQLITE_INTEGER && b.bytes[0] == SQLITE_INTEGER)
    return integer_of(a) < integer_of(b) ? -1 : 1;
  kmp_statement query = kmp_take_query(job, index, KMP_SQL_COMPARE);
  int order = kmp_bind_key(job, index, query.statement, 1, a) &&
                      kmp_bind_key(job, index, query.statement, 2, b) &&
                      kmp_step(job, query.statement)
                  ? sqlite3_column_int(query.statement, 0)
                  : 0;
  kmp_give_back(index, &query);
  return order;
}
