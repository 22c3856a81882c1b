/* The triggers that note each written row of the user's table as pending.
 *
 * A row is noted twice. The BEFORE trigger notes it ahead of the user's AFTER triggers, which may
 * search for it or end the statement. The AFTER trigger sees the values that were really written,
 * and then lets the index catch up. A deleted row needs no note: update.c says why. */
#ifndef KMP_INDEX_TRIGGERS_H
#define KMP_INDEX_TRIGGERS_H

#include "index/sql.h"

/* Appends all of CREATE TRIGGER that comes after the trigger's name. */
KMP_PRIVATE void kmp_append_trigger(sqlite3_str *sql, const kmp_index *index, bool is_before,
                                    bool is_update);

#endif
