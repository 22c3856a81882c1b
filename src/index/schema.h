/* The tables and triggers that an index makes, and whether it can vouch for them. */
#ifndef KMP_INDEX_SCHEMA_H
#define KMP_INDEX_SCHEMA_H

#include "index/table.h"

/* What a pending row weighs beside its bytes, for the look-up that each search spends on it. */
enum { KMP_ROW_WEIGHT = 256 };

KMP_PRIVATE int kmp_is_shadow_name(const char *suffix);

/* Brings `lost`, `scans` and `format` up to date. Every use of an index begins with this, for any
 * statement or connection may have changed the schema. */
KMP_PRIVATE bool kmp_survey(kmp_job *job, kmp_index *index);
/* The same, but fails if the table is lost. */
KMP_PRIVATE bool kmp_need_table(kmp_job *job, kmp_index *index);
/* Tells sqlite3_log, once, that the index is of no use. */
KMP_PRIVATE void kmp_log_scanning(kmp_index *index, const char *reason);

/* The name that the key had when the index was built, for sqlite3_free; or NULL. */
KMP_PRIVATE char *kmp_stored_key(kmp_job *job, kmp_index *index);

/* Leaves empty tables that are marked unfinished, and the right triggers. A new index refuses to
 * replace a trigger. */
KMP_PRIVATE bool kmp_reset_objects(kmp_job *job, kmp_index *index, bool is_new);
/* A write of several statements stands between these marks: the statement around it may fail
 * without being rolled back. */
KMP_PRIVATE bool kmp_mark_unfinished(kmp_job *job, kmp_index *index, bool is_unfinished);
KMP_PRIVATE bool kmp_drop_objects(kmp_job *job, kmp_index *index);
KMP_PRIVATE bool kmp_rename_objects(kmp_job *job, kmp_index *index, const char *name);

#endif
