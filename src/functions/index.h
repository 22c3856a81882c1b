/* What the SQL functions that name an index share. */
#ifndef KMP_FUNCTIONS_INDEX_H
#define KMP_FUNCTIONS_INDEX_H

#include "host/rows.h"
#include "index/sql.h"

/* Returns the index with this name, or NULL if that table is none. `schema` may be NULL. The index
 * stays open until `holder` is finalized, which the caller must do either way. */
KMP_PRIVATE kmp_index *kmp_find_index(kmp_job *job, const char *schema, const char *name,
                                      sqlite3_stmt **holder);

/* Returns a copy of an argument's text for sqlite3_free, or NULL if it is NULL or left out. */
KMP_PRIVATE char *kmp_read_name(kmp_job *job, sqlite3_value *value);

/* The table kmp_index_info, and the function kmp_index_written. */
KMP_EXTERN const kmp_rows kmp_index_info_rows;
KMP_PRIVATE void kmp_sql_index_written(sqlite3_context *context, int argc, sqlite3_value **argv);

#endif
