/* The rows that a ranking and a census must read from the table itself. */
#ifndef KMP_INDEX_UNINDEXED_H
#define KMP_INDEX_UNINDEXED_H

#include "index/vtab/search.h"

/* Is told of a row, which has the key and then the indexed columns. */
typedef void kmp_row_visitor(void *context, sqlite3_stmt *row);

/* Visits the rows that the segments may not describe: those that are pending or have a NULL key. */
KMP_PRIVATE bool kmp_visit_unindexed_rows(kmp_job *job, kmp_index *index, kmp_row_visitor *visit,
                                          void *context);

#endif
