/* What is left of format 1, which kmp 0.1.0 wrote.
 *
 * Such an index has the tables NAME_config, NAME_segments, NAME_slices and NAME_pending, and the
 * triggers NAME_kmp_insert and NAME_kmp_update. Its signatures are never read: its searches scan
 * until it is rebuilt. No other name than NAME_config is used again in later formats, so an older
 * release that meets a newer index cannot drop a table that the newer triggers write. */
#ifndef KMP_INDEX_FORMAT1_H
#define KMP_INDEX_FORMAT1_H

#include "index/upkeep/table.h"

/* Each of these drops the triggers of format 1, and does as it says to those of its tables that
 * exist. An upgrade can only empty them, for SQLite drops no table while a command is running. */
KMP_PRIVATE bool kmp_empty_format1(kmp_job *job, kmp_index *index);
KMP_PRIVATE bool kmp_drop_format1(kmp_job *job, kmp_index *index);
KMP_PRIVATE bool kmp_rename_format1(kmp_job *job, kmp_index *index, const char *name);

/* Prepares a query for the pending rows and the bytes of an index of format 1. Returns NULL if it
 * lacks a table. */
KMP_PRIVATE sqlite3_stmt *kmp_measure_format1(kmp_job *job, kmp_index *index);

#endif
