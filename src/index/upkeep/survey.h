/* A survey finds out whether an index can be trusted. Every use of an index begins with one, since
 * any statement or connection may have changed the schema or the index's rows. */
#ifndef KMP_INDEX_SURVEY_H
#define KMP_INDEX_SURVEY_H

#include "index/sql.h"

/* Brings up to date the part of the index that holds the table, the problems and the format. */
KMP_PRIVATE bool kmp_survey(kmp_job *job, kmp_index *index);

/* Does the same, and refuses if the table cannot be searched at all. */
KMP_PRIVATE bool kmp_need_table(kmp_job *job, kmp_index *index);

/* Fails with SQLITE_AUTH if an authorizer hides a column that building must read. */
KMP_PRIVATE bool kmp_need_columns(kmp_job *job, const kmp_index *index);

/* Tells sqlite3_log that searches read the whole table, unless it has been told before. */
KMP_PRIVATE void kmp_log_scanning(kmp_index *index, const char *reason);

#endif
