/* The implementations that the registration table names. */
#ifndef KMP_FUNCTIONS_FUNCTIONS_H
#define KMP_FUNCTIONS_FUNCTIONS_H

#include "host/connection.h"

typedef void kmp_scalar(sqlite3_context *context, int argc, sqlite3_value **argv);

KMP_PRIVATE kmp_scalar kmp_sql_find, kmp_sql_contains, kmp_sql_count;
KMP_PRIVATE kmp_scalar kmp_sql_censor, kmp_sql_replace, kmp_sql_replace_map, kmp_sql_mask,
    kmp_sql_highlight;
KMP_PRIVATE kmp_scalar kmp_sql_period, kmp_sql_count_aba;
KMP_PRIVATE kmp_scalar kmp_sql_version, kmp_sql_info;

KMP_PRIVATE kmp_scalar kmp_sql_set_step;
KMP_PRIVATE void kmp_sql_set_final(sqlite3_context *context);

/* One module serves every table function, each with its own rows. */
KMP_PRIVATE const sqlite3_module *kmp_table_module(void);
KMP_PRIVATE const struct kmp_rows *kmp_matches_rows(const kmp_function *function);
KMP_PRIVATE const struct kmp_rows *kmp_split_rows(const kmp_function *function);
KMP_PRIVATE const struct kmp_rows *kmp_prefixes_rows(const kmp_function *function);

#endif
