/* The methods of the virtual table's cursor, from xOpen to xRowid, and the commands. */
#ifndef KMP_INDEX_CURSOR_H
#define KMP_INDEX_CURSOR_H

#include "index/index.h"

KMP_PRIVATE int kmp_index_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened);
KMP_PRIVATE int kmp_index_close(sqlite3_vtab_cursor *base);
KMP_PRIVATE int kmp_index_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name,
                                 int argc, sqlite3_value **argv);
KMP_PRIVATE int kmp_index_next(sqlite3_vtab_cursor *base);
KMP_PRIVATE int kmp_index_is_past(sqlite3_vtab_cursor *base);
KMP_PRIVATE int kmp_index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
KMP_PRIVATE int kmp_index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

/* ---- commands.c runs 'refresh', 'rebuild' and 'integrity-check'. ---- */

/* Runs the command of INSERT INTO name(name) VALUES (command). */
KMP_PRIVATE bool kmp_run_command(kmp_job *job, kmp_index *index, kmp_bytes command);

/* Runs the command of SELECT * FROM name WHERE name = command. SQLite refuses every INSERT on a
 * read-only database, so 'integrity-check' can also be written in this way. */
KMP_PRIVATE bool kmp_run_reading_command(kmp_job *job, kmp_index *index, sqlite3_value *command);

#endif
