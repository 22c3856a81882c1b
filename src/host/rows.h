/* The schema and callbacks that define a table function. rows.c makes a virtual table of them.
 *
 * The arguments are hidden columns after the others. Their names begin with kmp_, because hidden
 * columns take part in name lookup and must not clash with a user's. The table is WITHOUT ROWID,
 * keyed on the row's number and the arguments, because that is how OR plans drop repeats. */
#ifndef KMP_HOST_ROWS_H
#define KMP_HOST_ROWS_H

#include "host/errors.h"
#include "text/units.h"

enum { KMP_MOST_TABLE_ARGUMENTS = 3 };

/* The first member of every cursor, all of which starts as zero. */
typedef struct {
  sqlite3_vtab_cursor base;
  kmp_job job;
  kmp_text text; /* set by `start`; it moves to a copy once there is a row */
  uint64_t row;  /* from 1 */
  bool has_row;
  sqlite3_value *arguments[KMP_MOST_TABLE_ARGUMENTS]; /* copies; NULL if left out */
} kmp_cursor;

typedef struct kmp_rows {
  const char *schema;
  const char *usage;
  int columns;        /* before the hidden ones */
  unsigned ascending; /* a bit for each column in whose order rows come */
  size_t cursor_size;
  /* These two return false if there is no row or the call has failed. Arguments left out are
   * NULL, and the others last only until the first `next` returns. */
  bool (*start)(kmp_cursor *, sqlite3_value **arguments);
  bool (*next)(kmp_cursor *);
  void (*column)(kmp_cursor *, sqlite3_context *, int column);
  /* Undoes `start`, however far it got, if it ran at all. */
  void (*stop)(kmp_cursor *);
  void (*opens_or_closes)(kmp_connection *, bool is_opening); /* a cursor; may be NULL */
} kmp_rows;

/* One module serves every table function. Its user data is the function's binding. */
KMP_PRIVATE const sqlite3_module *kmp_table_module(void);

/* Passes the arguments, whose hidden columns begin at `column`, to xFilter, and sets a bit of the
 * plan's number for each. Returns how many there are, or -1 if the plan cannot have one yet. */
KMP_PRIVATE int kmp_plan_arguments(sqlite3_index_info *info, int column, int fewest, int most);

#endif
