/* The tables and triggers that belong to an index: making, checking, renaming and dropping them. */
#ifndef KMP_INDEX_OBJECTS_H
#define KMP_INDEX_OBJECTS_H

#include "index/upkeep/survey.h"

/* The module's xShadowName. */
KMP_PRIVATE int kmp_is_shadow_name(const char *suffix);

/* Returns the SQL that made the table or trigger NAME_suffix, for sqlite3_free, or NULL if there is
 * none. Unless `position` is NULL, it gets a number that is larger for newer ones. */
KMP_PRIVATE char *kmp_stored_sql(kmp_job *job, kmp_index *index, bool is_table, const char *suffix,
                                 int64_t *position);

/* Whether these exist just as the index would make them. */
KMP_PRIVATE bool kmp_has_config_table(kmp_job *job, kmp_index *index);
KMP_PRIVATE bool kmp_has_tables(kmp_job *job, kmp_index *index);

/* Returns why the triggers may have missed a write, or NULL if they are as the index made them. */
KMP_PRIVATE const char *kmp_trigger_problem(kmp_job *job, kmp_index *index);

/* Refuses if a table that the index needs has another definition. It could not be replaced: SQLite
 * drops no table while a command is running. For a new index this goes for triggers too. */
KMP_PRIVATE bool kmp_require_free_names(kmp_job *job, kmp_index *index, bool is_new);

/* Makes NAME_config if that is missing. */
KMP_PRIVATE bool kmp_make_config_table(kmp_job *job, kmp_index *index);

/* Makes the other tables if they are missing, empties them, and leaves the right triggers. The
 * index must be marked as unfinished. */
KMP_PRIVATE bool kmp_reset_objects(kmp_job *job, kmp_index *index);

/* Runs a statement on NAME_suffix. Its `format` takes the schema, the index's name and the suffix,
 * and may take `new_name` and the suffix after those. */
KMP_PRIVATE void kmp_change_object(kmp_job *job, const kmp_index *index, const char *format,
                                   const char *suffix, const char *new_name);

KMP_PRIVATE bool kmp_drop_objects(kmp_job *job, kmp_index *index);
KMP_PRIVATE bool kmp_rename_objects(kmp_job *job, kmp_index *index, const char *name);

/* Appends all of CREATE TRIGGER that comes after the trigger's name (triggers.c). */
KMP_PRIVATE void kmp_append_trigger(sqlite3_str *sql, const kmp_index *index, bool is_before,
                                    bool is_update);

/* ---- format1.c knows what is left of format 1. ---- */

/* Drops the triggers of format 1, and runs kmp_change_object on those of its tables that exist. */
KMP_PRIVATE bool kmp_change_format1(kmp_job *job, kmp_index *index, const char *format,
                                    const char *new_name);

/* Prepares a query for the pending rows and the bytes of an index of format 1. Returns NULL if it
 * lacks a table. */
KMP_PRIVATE sqlite3_stmt *kmp_measure_format1(kmp_job *job, kmp_index *index);

#endif
