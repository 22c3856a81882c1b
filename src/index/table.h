/* What an index needs to know of the user's table. */
#ifndef KMP_INDEX_TABLE_H
#define KMP_INDEX_TABLE_H

#include "index/sql.h"

/* Fills `table` and `bom`. If the table cannot be indexed, that is no failure, but sets `lost`. */
KMP_PRIVATE bool kmp_describe_table(kmp_job *job, kmp_index *index);
KMP_PRIVATE void kmp_forget_table(kmp_index *index);

/* The SQL of a table or trigger in the index's schema, for sqlite3_free, or else NULL. */
KMP_PRIVATE char *kmp_stored_sql(kmp_job *job, const kmp_index *index, const char *type,
                                 const char *name);

/* Whether a column would clash with a hidden one in an index of this name. */
KMP_PRIVATE bool kmp_is_hidden_name(const char *column, const char *index_name);

#endif
