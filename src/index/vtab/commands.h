/* The commands 'refresh', 'rebuild' and 'integrity-check'. */
#ifndef KMP_INDEX_COMMANDS_H
#define KMP_INDEX_COMMANDS_H

#include "index/index.h"

/* Runs the command of INSERT INTO name(name) VALUES (command). */
KMP_PRIVATE bool kmp_run_command(kmp_job *job, kmp_index *index, kmp_bytes command);

/* Runs the command of SELECT * FROM name WHERE name = command. SQLite refuses every INSERT on a
 * read-only database, so 'integrity-check' can also be written in this way. */
KMP_PRIVATE bool kmp_run_reading_command(kmp_job *job, kmp_index *index, sqlite3_value *command);

#endif
