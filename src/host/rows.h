/* The schema and callbacks that define a table function. rows.c makes a virtual table of them.
 *
 * The arguments are hidden columns after the others. Their names begin with kmp_, because hidden
 * columns take part in name lookup and must not clash with a user's. The table is WITHOUT ROWID,
 * and its key is the row's number with the arguments. SQLite may run each side of an OR by itself,
 * and it then needs a key to drop the rows that both sides found. */
#ifndef KMP_HOST_ROWS_H
#define KMP_HOST_ROWS_H

#include "host/errors.h"
#include "text/units.h"

enum { KMP_MOST_TABLE_ARGUMENTS = 3 };

/* A function's own cursor begins with this. The whole cursor starts as zero. */
typedef struct {
  sqlite3_vtab_cursor base;
  kmp_job job;
  kmp_text text; /* the first argument; `start` sets it, and it moves to a copy at the first row */
  uint64_t row;  /* the number of the current row, from 1 */
  bool has_row;
  int plan;                                           /* the idxNum */
  sqlite3_value *arguments[KMP_MOST_TABLE_ARGUMENTS]; /* copies; NULL if left out */
} kmp_cursor;

typedef struct kmp_rows {
  const char *schema; /* the CREATE TABLE that declares the columns */
  const char *usage;  /* the arguments, as an error message shows them */
  int columns;        /* how many come before the hidden ones */
  unsigned ascending; /* a bit for each column by which the rows come sorted */
  size_t cursor_size;
  /* These two return false if there is no row or the call has failed. Arguments left out are
   * NULL, and the others last only until the first `next` returns. */
  bool (*start)(kmp_cursor *, sqlite3_value **arguments);
  bool (*next)(kmp_cursor *);
  /* It also gives the hidden column after the arguments, if there is one. That must be 0 or 1. */
  void (*column)(kmp_cursor *, sqlite3_context *, int column);
  /* Undoes `start`. It is also called if that has failed halfway, or has never run. */
  void (*stop)(kmp_cursor *);
  /* Unless it is NULL, this is called whenever a cursor is opened or closed. */
  void (*opens_or_closes)(kmp_connection *, bool is_opening);
} kmp_rows;

/* One module serves every table function. Its user data is the function's binding. */
KMP_PRIVATE const sqlite3_module *kmp_table_module(void);

/* For xBestIndex. It asks SQLite to pass xFilter the arguments, whose hidden columns begin at
 * `column`, and sets bit i of idxNum if argument i is given. It returns how many are given, or -1
 * if one comes from a table that this plan would read later. */
KMP_PRIVATE int kmp_plan_arguments(sqlite3_index_info *info, int column, int fewest, int most);

/* It may also set this bit. SQLite compares an argument with its hidden column again if 16 other
 * conditions come first, or if it runs apart the sides of an OR, which may each give an argument.
 */
enum { KMP_MAY_COMPARE_AGAIN = 1 << 15 };

/* For xColumn of an argument's hidden column. `argument` is NULL if it was left out. To SQL a
 * kmp_set is NULL, so comparing it would lose every row. This refuses instead. */
KMP_PRIVATE void kmp_result_argument(kmp_job *job, sqlite3_context *context, int plan,
                                     sqlite3_value *argument);

#endif
