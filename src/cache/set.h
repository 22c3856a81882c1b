/* The value of the aggregate kmp_set: a list behind a pointer, which SQLite hands from row to row
 * without copying. It keeps what it is compiled to, and ends with its statement. */
#ifndef KMP_CACHE_SET_H
#define KMP_CACHE_SET_H

#include "host/errors.h"
#include "search/pattern.h"

typedef struct kmp_set kmp_set;

/* Returns a set of the list, and takes over the reference to it. */
KMP_PRIVATE void kmp_result_set(kmp_job *job, sqlite3_context *context, kmp_list *list);

/* NULL if the value is anything else, or a set that has ended. */
KMP_PRIVATE kmp_set *kmp_set_in(const kmp_job *job, sqlite3_value *value);

/* A new reference, or NULL on failure. */
KMP_PRIVATE kmp_pattern *kmp_compile_set(kmp_job *job, kmp_set *set, unsigned variant);

#endif
