/* Converts keys between SQL values and bytes, and compares them. */
#include "index/stored/keys.h"

#include "host/values.h"
#include "index/stored/words.h"

enum { NUMBER_KEY_SIZE = 1 + 8 };

/* A SQLite that is built without UTF-16 lacks these two, and then they are never called. */
#if defined(SQLITE_CORE) && (defined(__ELF__) || defined(__wasm__))
#pragma weak sqlite3_value_text16le
#pragma weak sqlite3_value_text16be
#endif

bool kmp_set_key(kmp_job *job, kmp_buffer *key, kmp_bytes bytes) {
  key->size = 0;
  return kmp_buffer_append(job, key, bytes.bytes, bytes.size);
}

static bool set_number_key(kmp_job *job, kmp_buffer *key, int type, uint64_t bits) {
  uint8_t bytes[NUMBER_KEY_SIZE] = {(uint8_t)type};
  kmp_store(bytes + 1, bits);
  return kmp_set_key(job, key, (kmp_bytes){bytes, sizeof bytes});
}

bool kmp_set_integer_key(kmp_job *job, kmp_buffer *key, int64_t integer) {
  return set_number_key(job, key, SQLITE_INTEGER, (uint64_t)integer);
}

bool kmp_key_of_value(kmp_job *job, const kmp_index *index, sqlite3_value *value, kmp_buffer *key) {
  int type = sqlite3_value_type(value);
  if (type == SQLITE_INTEGER)
    return kmp_set_integer_key(job, key, sqlite3_value_int64(value));
  if (type == SQLITE_FLOAT) {
    double real = sqlite3_value_double(value);
    uint64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    return set_number_key(job, key, SQLITE_FLOAT, bits);
  }
  kmp_bytes bytes = KMP_NO_BYTES;
  bool is_utf16 = type == SQLITE_TEXT && index->bom[0];
  if (is_utf16) {
    bytes.size = (size_t)sqlite3_value_bytes16(value);
    bytes.bytes =
        index->bom[0] == 0xFF ? sqlite3_value_text16le(value) : sqlite3_value_text16be(value);
  } else {
    kmp_read_bytes(job, value, &bytes);
  }
  if (!bytes.bytes)
    return kmp_fail(job, KMP_NO_MEMORY);
  uint8_t prefix[] = {(uint8_t)type, index->bom[0], index->bom[1]};
  return job->status == KMP_OK &&
         kmp_set_key(job, key, (kmp_bytes){prefix, is_utf16 ? sizeof prefix : 1}) &&
         kmp_buffer_append(job, key, bytes.bytes, bytes.size);
}

bool kmp_read_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *row, kmp_buffer *key) {
  return kmp_key_of_value(job, index, sqlite3_column_value(row, 0), key);
}

bool kmp_is_key(kmp_bytes key) {
  uint8_t type = key.size > 0 ? key.bytes[0] : 0;
  return type == SQLITE_TEXT || type == SQLITE_BLOB ||
         ((type == SQLITE_INTEGER || type == SQLITE_FLOAT) && key.size == NUMBER_KEY_SIZE);
}

static int bind_key(const kmp_index *index, sqlite3_stmt *statement, int parameter, kmp_bytes key) {
  if (kmp_is_integer_key(key))
    return sqlite3_bind_int64(statement, parameter, kmp_integer_of_key(key));
  if (!kmp_is_key(key))
    return sqlite3_bind_null(statement, parameter);
  if (key.bytes[0] == SQLITE_BLOB)
    return sqlite3_bind_blob64(statement, parameter, key.bytes + 1, key.size - 1, SQLITE_TRANSIENT);
  if (key.bytes[0] == SQLITE_TEXT)
    return sqlite3_bind_text64(statement, parameter, (const char *)key.bytes + 1, key.size - 1,
                               SQLITE_TRANSIENT, index->bom[0] ? SQLITE_UTF16 : SQLITE_UTF8);
  int64_t bits = kmp_integer_of_key(key);
  double real = 0;
  memcpy(&real, &bits, sizeof real);
  return sqlite3_bind_double(statement, parameter, real);
}

bool kmp_bind_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *statement, int parameter,
                  kmp_bytes key) {
  return job->status == KMP_OK &&
         kmp_succeeds(job, index->db, bind_key(index, statement, parameter, key));
}

kmp_statement kmp_take_for_range(kmp_job *job, kmp_index *index, kmp_sql_kind kind,
                                 kmp_range range) {
  unsigned bounds = (range.low.size > 0 ? KMP_LOW : 0) | (range.high.size > 0 ? KMP_HIGH : 0);
  if (bounds & KMP_HIGH ? range.includes_high : bounds == 0 && range.includes_null)
    bounds |= KMP_INCLUSIVE;
  kmp_statement taken = kmp_take_bounded(job, index, kind, bounds);
  if (range.low.size > 0)
    kmp_bind_key(job, index, taken.statement, 1, range.low);
  if (range.high.size > 0)
    kmp_bind_key(job, index, taken.statement, 2, range.high);
  return taken;
}

int64_t kmp_noted_size(kmp_job *job, kmp_index *index, kmp_bytes key) {
  kmp_statement query = kmp_take_statement(job, index, KMP_SQL_NOTED_SIZE);
  kmp_bind_key(job, index, query.statement, 1, key);
  return kmp_step_once(job, index, query);
}

int kmp_compare_keys(kmp_job *job, kmp_index *index, kmp_bytes a, kmp_bytes b) {
  if (kmp_are_equal(a, b))
    return 0;
  if (kmp_is_integer_key(a) && kmp_is_integer_key(b))
    return kmp_integer_of_key(a) < kmp_integer_of_key(b) ? -1 : 1;
  if (a.size > 0 && b.size > 0 && a.bytes[0] == SQLITE_TEXT && b.bytes[0] == SQLITE_TEXT &&
      sqlite3_stricmp(index->table.collation, "BINARY") == 0)
    return kmp_compare_words(a, b);
  kmp_statement query = kmp_take_statement(job, index, KMP_SQL_COMPARE_KEYS);
  kmp_bind_key(job, index, query.statement, 1, a);
  kmp_bind_key(job, index, query.statement, 2, b);
  return (int)kmp_step_once(job, index, query);
}
