/* kmp_index finds the rows of a table that match, without reading most of the others.
 *
 * The table is cut, in the order of its key, into *blocks*. With integer keys a block is one row,
 * and with longer keys it is a few. Tens of thousands of blocks make a *segment*
 * (stored/segment.h). A segment holds the distinct words of its rows, sorted, and for each word a
 * list of its blocks.
 *
 * To search for "water", the index finds that string among the words of each segment, which gives
 * "water", "waters" and "backwater" (vtab/lookup.h). It reads only the blocks in their lists, and
 * gives those rows to the same matcher as kmp_contains uses (vtab/search.h). So the index changes
 * speed, never results.
 *
 * The lists also say how often and where a word stands. From that, a search for the best rows
 * bounds each block's score, and reads only the most promising (rank/ranking.h).
 *
 * Triggers note the key of each written row as *pending* (upkeep/triggers.c). Searches read the
 * pending rows directly, until the index *catches up* by reading their blocks again
 * (upkeep/update.h).
 *
 * This file describes an index as one connection has it open. */
#ifndef KMP_INDEX_INDEX_H
#define KMP_INDEX_INDEX_H

#include "base/buffer.h"
#include "host/errors.h"

enum { KMP_INDEX_FORMAT = 4 };

/* The user's table, as table.c last found it. The strings are for sqlite3_free. */
typedef struct {
  char *key;              /* the column of the primary key, or else a name for the rowid */
  char *collation;        /* by which the primary key sorts */
  char *key_index;        /* the name of the primary key's index, if it has one */
  const char *rowid_name; /* one that no column has taken, or NULL if the rowid cannot be read */
  int64_t root_page;
  bool has_rowid;
  bool is_key_rowid;
  bool is_key_bare_rowid; /* no column is an alias of the rowid, so VACUUM may change it */
  bool is_key_numeric;    /* by its affinity */
  bool looks_tiny;        /* to SQLite's planner, so that it would not seek a rowid */
  bool sorts_as_declared; /* the key's column has the same collation as the primary key */

  bool has_generated_column; /* among the indexed ones */
  char *defaults;            /* the default values of the indexed columns, as one text */

  char *declarations;       /* the key and the indexed columns, as CREATE TABLE would list them */
  char *plain_declarations; /* the same without collations */
  char *layout;             /* a text that differs if anything does that SQLite's planner is told */
} kmp_table;

/* Room for the statements that statements.h lists, in each of their forms. */
enum { KMP_STATEMENT_SLOTS = 320 };

typedef struct kmp_index {
  sqlite3_vtab base;
  const kmp_binding *binding;
  sqlite3 *db;

  /* From CREATE VIRTUAL TABLE. */
  char *schema, *name;
  char *table_name;
  char **columns;
  size_t column_count;
  bool is_manual; /* refresh=manual */

  /* What was declared to SQLite when the index was opened. It cannot be declared again. */
  char *declared_key;
  char *declared_collation, *declared_layout; /* both NULL if the table could not be read then */
  size_t key_column;   /* the key's place among `columns`, or column_count if it is not indexed */
  bool declares_score; /* no column of the user's has taken the name kmp_score */
  bool declares_order; /* ORDER BY the declared key is the order in which rows come */

  /* What the last survey found (survey.h). Each problem is a message, or NULL if there is none. */
  kmp_table table;
  uint8_t bom[2];             /* the byte-order mark of a UTF-16 database; zero for UTF-8 */
  char *table_problem;        /* why the table cannot be searched at all */
  const char *schema_problem; /* what is wrong with the index's tables or triggers */
  const char *scan_reason;    /* why searches must read the whole table */
  bool has_tables;            /* the index's own tables are all there, and as they should be */
  bool has_hidden_column;     /* an authorizer makes NULL of a column that the index reads */
  int64_t format;             /* as stored, or 0 if that is not known */
  bool is_surveyed;
  sqlite3_stmt *schema_probe; /* SQLite prepares it again whenever the schema has changed */

  bool has_logged;         /* sqlite3_log has been told that searches scan */
  bool has_read_checksums; /* 'refresh' has found all of them right, and no search a wrong one */

  sqlite3_vtab_cursor *unstarted_cursor; /* the last that was opened, until it starts a search */

  /* Prepared statements that nobody is using. Each change of the schema starts a new generation. */
  sqlite3_stmt *idle[KMP_STATEMENT_SLOTS];
  unsigned generation;
} kmp_index;

KMP_PRIVATE const sqlite3_module *kmp_index_module(void);

#endif
