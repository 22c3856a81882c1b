/* A survey finds out whether an index can be trusted. Every use of an index begins with one, since
 * any statement or connection may have changed the schema or the index's rows. */
#ifndef KMP_INDEX_SURVEY_H
#define KMP_INDEX_SURVEY_H

#include "index/statements.h"

/* Brings up to date the part of the index that holds the table, the problems and the format. */
KMP_PRIVATE bool kmp_survey(kmp_job *job, kmp_index *index);

/* Does the same, and refuses if the table cannot be searched at all. */
KMP_PRIVATE bool kmp_require_table(kmp_job *job, kmp_index *index);

/* Fails with SQLITE_AUTH if an authorizer hides a column that building must read. */
KMP_PRIVATE bool kmp_require_columns(kmp_job *job, const kmp_index *index);

/* Tells sqlite3_log that searches read the whole table, unless it has been told before. */
KMP_PRIVATE void kmp_log_scanning(kmp_index *index, const char *reason);

/* ---- table.c finds what an index needs to know about the user's table. ---- */

/* Fills `table` and `bom` in the index. A table that cannot be indexed does not fail the job, but
 * sets `table_problem`: such an index must still open, so that it can be dropped. */
KMP_PRIVATE bool kmp_describe_table(kmp_job *job, kmp_index *index);
KMP_PRIVATE void kmp_forget_table(kmp_index *index);

/* Sets `table_problem` unless it is set already, and returns false. `format` has one %w or %s. */
KMP_PRIVATE bool kmp_note_table_problem(kmp_job *job, kmp_index *index, const char *format,
                                        const char *name);

/* The place of a name among the indexed columns, or their count if it is none of them. */
KMP_PRIVATE size_t kmp_place_of_column(const kmp_index *index, const char *name);

/* Whether a column of this name would clash with a hidden column that every index has. */
KMP_PRIVATE bool kmp_is_hidden_name(const char *column, const char *index_name);

/* ---- settings.c keeps the rows of NAME_config, which say what an index was built with. ---- */

/* Sets the index's `format`. Returns why the settings make searches scan, or NULL if they don't. */
KMP_PRIVATE const char *kmp_read_settings(kmp_job *job, kmp_index *index);

/* Returns the name that the key had when the index was built, for sqlite3_free, or else NULL. */
KMP_PRIVATE char *kmp_stored_key(kmp_job *job, const kmp_index *index);

/* Writes today's values of all settings but "unfinished". */
KMP_PRIVATE bool kmp_write_settings(kmp_job *job, kmp_index *index);

/* An index is marked as unfinished during every write that takes several statements. If one of them
 * fails, SQLite may keep what the others did, and the mark then makes searches scan. */
KMP_PRIVATE bool kmp_mark_unfinished(kmp_job *job, kmp_index *index, bool is_unfinished);

#endif
