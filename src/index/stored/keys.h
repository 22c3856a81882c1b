/* Values of the table's key, held as bytes so that they can be stored and bound again.
 *
 * The first byte is SQLite's number for the type. After it come the eight bytes of an INTEGER or a
 * REAL, lowest first, or the bytes of a BLOB, or TEXT in the database's encoding. UTF-16 gets a
 * byte-order mark, because binding drops one, and the text may begin with one of its own.
 *
 * An empty string of bytes is no key. It stands for the open end of a range. */
#ifndef KMP_INDEX_KEYS_H
#define KMP_INDEX_KEYS_H

#include "index/statements.h"

/* The keys from `low` up to `high`. An end that is empty is open. */
typedef struct {
  kmp_bytes low, high;
  bool includes_high;
  bool includes_null; /* it counts only if both ends are open */
} kmp_range;

/* Each of these replaces the bytes in `key`. kmp_read_key takes the first column of a row. */
KMP_PRIVATE bool kmp_set_key(kmp_job *job, kmp_buffer *key, kmp_bytes bytes);
KMP_PRIVATE bool kmp_set_integer_key(kmp_job *job, kmp_buffer *key, int64_t integer);
KMP_PRIVATE bool kmp_key_of_value(kmp_job *job, const kmp_index *index, sqlite3_value *value,
                                  kmp_buffer *key);
KMP_PRIVATE bool kmp_read_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *row,
                              kmp_buffer *key);

/* Whether the bytes have the form of a key that is not NULL. */
KMP_PRIVATE bool kmp_is_key(kmp_bytes key);

KMP_INLINE bool kmp_is_integer_key(kmp_bytes key) {
  return key.size == 1 + sizeof(int64_t) && key.bytes[0] == SQLITE_INTEGER;
}

KMP_INLINE int64_t kmp_integer_of_key(kmp_bytes key) {
  KMP_ASSERT(key.size == 1 + sizeof(int64_t));
  return (int64_t)kmp_load(key.bytes + 1, sizeof(int64_t));
}

/* If `key` is empty, the SQL parameter is set to NULL. */
KMP_PRIVATE bool kmp_bind_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *statement,
                              int parameter, kmp_bytes key);

/* Takes a statement of a kind that works on a range of keys, and binds the range. */
KMP_PRIVATE kmp_statement kmp_take_for_range(kmp_job *job, kmp_index *index, kmp_sql_kind kind,
                                             kmp_range range);

/* The size that was noted with a pending key, or -1 if the key is not pending. */
KMP_PRIVATE int64_t kmp_noted_size(kmp_job *job, kmp_index *index, kmp_bytes key);

/* Compares two keys in the table's order, with a result like that of memcmp. In all but the
 * usual cases it asks SQLite, because the collation may be the application's own. */
KMP_PRIVATE int kmp_compare_keys(kmp_job *job, kmp_index *index, kmp_bytes a, kmp_bytes b);

#endif
