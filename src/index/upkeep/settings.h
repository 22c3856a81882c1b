/* The rows of NAME_config, which say what an index was built with. */
#ifndef KMP_INDEX_SETTINGS_H
#define KMP_INDEX_SETTINGS_H

#include "index/statements.h"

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
