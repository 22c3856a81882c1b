/* Tells SQLite's query planner what an index can do with a query's terms. */
#ifndef KMP_INDEX_PLAN_H
#define KMP_INDEX_PLAN_H

#include "index/vtab/declare.h"

/* The bits of the number that xBestIndex passes to xFilter. Each of the first six has a value among
 * xFilter's arguments, in this order. */
enum {
  KMP_HAS_PATTERN = 1 << KMP_PATTERN_COLUMN,
  KMP_HAS_OPTIONS = 1 << KMP_OPTIONS_COLUMN,
  KMP_HAS_COMMAND = 1 << KMP_COMMAND_COLUMN,
  KMP_HAS_EQUAL_KEY = 1 << 3,
  KMP_HAS_LOW_KEY = 1 << 4,
  KMP_HAS_HIGH_KEY = 1 << 5,
  KMP_IS_DESCENDING = 1 << 6,
  KMP_LACKS_PATTERN = 1 << 7, /* the query reads kmp_pattern, but does not give it */
  KMP_IS_ORDERED = 1 << 8,    /* SQLite relies on the order of the key */
  KMP_IS_RANKED = 1 << 10,    /* the best rows come first, and the key orders those that tie */
  KMP_HAS_FLOOR = 1 << 11,    /* the last argument is a score below which no row is wanted */
  KMP_HAS_KEY_LIST = 1 << 9   /* the value for KMP_HAS_EQUAL_KEY is the whole list of an IN */
};

/* The module's xBestIndex. */
KMP_PRIVATE int kmp_plan_index_search(sqlite3_vtab *vtab, sqlite3_index_info *info);

/* Refuses a search that is written as one for FTS5 would be. */
KMP_PRIVATE bool kmp_refuse_search_form(kmp_job *job, const kmp_index *index);

#endif
