/* A value of the table's key as bytes: SQLite's number for its type, and then the eight bytes of a
 * number, lowest first, or those of a BLOB, or of TEXT in the database's encoding, with a
 * byte-order mark if that is UTF-16, since binding drops one. No bytes at all are no bound. */
#ifndef KMP_INDEX_KEYS_H
#define KMP_INDEX_KEYS_H

#include "index/sql.h"

/* A range of keys. */
typedef struct {
  kmp_bytes from, below;
} kmp_range;

/* These replace `key`: by a value, and by the first column of the current row. */
KMP_PRIVATE bool kmp_key_of_value(kmp_job *job, const kmp_index *index, sqlite3_value *value,
                                  kmp_buffer *key);
KMP_PRIVATE bool kmp_read_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *row,
                              kmp_buffer *key);
KMP_PRIVATE bool kmp_set_key(kmp_job *job, kmp_buffer *key, kmp_bytes bytes);
KMP_PRIVATE bool kmp_is_key(kmp_bytes key);

/* No bound is bound as NULL. */
KMP_PRIVATE bool kmp_bind_key(kmp_job *job, const kmp_index *index, sqlite3_stmt *statement,
                              int parameter, kmp_bytes key);
/* A query of a kind that takes a range, with the range bound. */
KMP_PRIVATE kmp_statement kmp_query_range(kmp_job *job, kmp_index *index, unsigned kind,
                                          kmp_range range);

/* Like memcmp, as the table sorts. SQLite decides, for the collation may be the application's. */
KMP_PRIVATE int kmp_compare_keys(kmp_job *job, kmp_index *index, kmp_bytes a, kmp_bytes b);

#endif
