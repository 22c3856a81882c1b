/* Chooses the terms that a search takes as its arguments and as bounds, and estimates its cost. */
#include "index/vtab/plan.h"

#include "host/options.h"
#include "host/rows.h"

bool kmp_refuse_search_form(kmp_job *job, const kmp_index *index) {
  return kmp_refuse(job,
                    "a search is written FROM %s(pattern [, options]), with no third argument, "
                    "MATCH or %s = ...",
                    index->name, index->name);
}

/* The column for commands may only be given alone, as in WHERE name = 'integrity-check'. */
static bool has_wrong_form(const kmp_index *index, const sqlite3_index_info *info) {
  for (int i = 0; i < info->nConstraint; i++) {
    const struct sqlite3_index_constraint *term = &info->aConstraint[i];
    bool is_command = term->iColumn == kmp_visible_columns(index) + KMP_COMMAND_COLUMN;
    if (term->op == SQLITE_INDEX_CONSTRAINT_MATCH ||
        (is_command && ((info->idxNum & ~KMP_MAY_COMPARE_AGAIN) != KMP_HAS_COMMAND ||
                        term->op != SQLITE_INDEX_CONSTRAINT_EQ)))
      return true;
  }
  return false;
}

static int bound_of(unsigned operation) {
  if (operation == SQLITE_INDEX_CONSTRAINT_GT || operation == SQLITE_INDEX_CONSTRAINT_GE)
    return KMP_HAS_LOW_KEY;
  if (operation == SQLITE_INDEX_CONSTRAINT_LT || operation == SQLITE_INDEX_CONSTRAINT_LE)
    return KMP_HAS_HIGH_KEY;
  return operation == SQLITE_INDEX_CONSTRAINT_EQ ? KMP_HAS_EQUAL_KEY : 0;
}

/* Hosts before 3.38 do not say. If `takes_all` is 1, xFilter will get all the values at once. */
static bool is_in_operator(sqlite3_index_info *info, int term, int takes_all) {
#if SQLITE_VERSION_NUMBER >= 3038000
  return sqlite3_libversion_number() >= 3038000 && sqlite3_vtab_in(info, term, takes_all);
#else
  (void)info;
  (void)term;
  (void)takes_all;
  return false;
#endif
}

/* SQLite numbers the rowid as column -1. */
static bool is_key_column(const kmp_index *index, int column) {
  return column == 0 || (column < 0 && index->table.is_key_rowid);
}

/* In (id, a) IN (SELECT ...), SQLite passes an equality for each column, and does not say that they
 * come from an IN. So any equality beside one on another column is suspect. If the row value has no
 * other column of the index, it looks just like id = ?, and nothing can be done. */
static bool may_be_in_row_value(const kmp_index *index, const sqlite3_index_info *info, int term) {
  int equalities = 0;
  for (int i = 0; i < info->nConstraint; i++)
    equalities += info->aConstraint[i].op == SQLITE_INDEX_CONSTRAINT_EQ &&
                  info->aConstraint[i].iColumn != 0 &&
                  info->aConstraint[i].iColumn < kmp_visible_columns(index);
  return equalities > 0 && info->aConstraint[term].op == SQLITE_INDEX_CONSTRAINT_EQ;
}

static bool is_usable_bound(const kmp_index *index, sqlite3_index_info *info, int term, int bound) {
  const struct sqlite3_index_constraint *constraint = &info->aConstraint[term];
  if (!constraint->usable || !is_key_column(index, constraint->iColumn) ||
      bound_of(constraint->op) != bound ||
      sqlite3_stricmp(sqlite3_vtab_collation(info, term), index->declared_collation) != 0)
    return false;
  /* If SQLite passes the values of IN one at a time, it forgets their affinity, and the TEXT key
   * '05' is no longer equal to the INTEGER 5. So for such keys it is left to test IN itself. */
  return index->table.is_key_numeric ||
         !(is_in_operator(info, term, -1) || may_be_in_row_value(index, info, term));
}

static void plan_bound(const kmp_index *index, sqlite3_index_info *info, int bound, int *passed) {
  for (int term = 0; term < info->nConstraint && !(info->idxNum & bound); term++) {
    if (is_usable_bound(index, info, term, bound)) {
      info->aConstraintUsage[term].argvIndex = ++*passed;
      info->idxNum |= bound | (is_in_operator(info, term, 1) ? KMP_HAS_KEY_LIST : 0);
    }
  }
}

/* SQLite still tests each row against these terms, so a search may read more keys than they ask. */
static void plan_bounds(const kmp_index *index, sqlite3_index_info *info, int *passed) {
  plan_bound(index, info, KMP_HAS_EQUAL_KEY, passed);
  if (info->idxNum & KMP_HAS_EQUAL_KEY)
    return;
  plan_bound(index, info, KMP_HAS_LOW_KEY, passed);
  plan_bound(index, info, KMP_HAS_HIGH_KEY, passed);
}

/* Only options that are a literal are known, and hosts before 3.38 do not show even those. */
static bool may_take_list(const kmp_index *index, sqlite3_index_info *info) {
  if (!(info->idxNum & KMP_HAS_PATTERN) || !(info->idxNum & KMP_HAS_OPTIONS))
    return false;
  sqlite3_value *literal = NULL;
#if SQLITE_VERSION_NUMBER >= 3038000
  for (int term = 0; term < info->nConstraint && sqlite3_libversion_number() >= 3038000; term++) {
    if (info->aConstraintUsage[term].argvIndex == 1 + KMP_OPTIONS_COLUMN)
      sqlite3_vtab_rhs_value(info, term, &literal);
  }
#endif
  kmp_job job;
  kmp_start_job(&job, index->binding);
  unsigned options = 0;
  bool is_known = literal && kmp_read_options(&job, literal, &options);
  kmp_forget_failure(&job); /* the search will report it */
  return !is_known || options & (KMP_ANY | KMP_ALL);
}

/* The table's size is not known, so the figures are typical ones. Each bound halves the rows. */
static void estimate_rows_and_cost(const kmp_index *index, sqlite3_index_info *info) {
  enum { ROWS_OF_A_SEARCH = 400, ROWS_OF_A_TABLE = 1000000 };
  int plan = info->idxNum;
  int bounds = (plan & KMP_HAS_LOW_KEY ? 1 : 0) + (plan & KMP_HAS_HIGH_KEY ? 1 : 0);
  int rows = (plan & KMP_HAS_PATTERN ? ROWS_OF_A_SEARCH : ROWS_OF_A_TABLE) >> bounds;
  /* A plan without a pattern may be one side of an OR, which must not look cheap. */
  if (plan & KMP_HAS_EQUAL_KEY)
    rows = plan & KMP_HAS_PATTERN ? 1 : ROWS_OF_A_SEARCH;
  info->estimatedRows = rows;
  info->estimatedCost = 50 + 10.0 * rows;
  /* For `id = 1 OR id > 5`, SQLite could make one search for each side. It would then compare the
   * pattern with kmp_pattern, and a kmp_set is equal to nothing. So if the pattern may be one,
   * bounds gain so little that two searches always look dearer than one, and seem to give more
   * rows. */
  if (may_take_list(index, info)) {
    info->estimatedRows = ROWS_OF_A_SEARCH + rows / 4;
    info->estimatedCost = (double)info->estimatedRows;
  }
}

/* SQLite also asks about each side of an OR, perhaps without the search's arguments. A plan that
 * lacks an argument which the query uses must be the last resort. The options count for more,
 * since a side that has its own is given the pattern later. */
static void penalize_missing_arguments(const kmp_index *index, sqlite3_index_info *info) {
  /* colUsed has one bit for all the columns from 63 on, and a write sets all its bits. */
  int first_hidden = kmp_visible_columns(index);
  bool has_own_bits = first_hidden + KMP_OPTIONS_COLUMN < 63;
  uint64_t used = has_own_bits ? info->colUsed >> first_hidden : UINT64_MAX;
  uint64_t missing = used & ~(uint64_t)info->idxNum;
  if (missing & KMP_HAS_PATTERN)
    info->estimatedCost *= 1e15;
  if (missing & KMP_HAS_OPTIONS)
    info->estimatedCost *= 1e30;
  if (has_own_bits && info->colUsed != UINT64_MAX && missing & KMP_HAS_PATTERN)
    info->idxNum |= KMP_LACKS_PATTERN;
}

/* A ranking reads each row a second time, which for a NULL key takes the rowid. One key needs none.
 */
static bool can_rank(const kmp_index *index, const sqlite3_index_info *info) {
  return info->nOrderBy > 0 && info->aOrderBy[0].desc &&
         kmp_is_score_column(index, info->aOrderBy[0].iColumn - kmp_visible_columns(index)) &&
         !(info->idxNum & KMP_HAS_EQUAL_KEY) &&
         (kmp_shows_rowids(index) || !index->table.has_rowid);
}

/* Rows come in the order of the key, or by their score and then by the key. That settles further
 * ORDER BY terms too, unless several rows can have the key NULL. */
static void plan_order(const kmp_index *index, sqlite3_index_info *info) {
  bool is_ranked = can_rank(index, info);
  int terms_left = info->nOrderBy - is_ranked;
  bool is_key_unique = index->table.is_key_rowid || !index->table.has_rowid;
  bool is_by_key = index->declares_order && !(info->idxNum & KMP_HAS_KEY_LIST) && terms_left > 0 &&
                   is_key_column(index, info->aOrderBy[is_ranked].iColumn) &&
                   (terms_left == 1 || is_key_unique);
  info->orderByConsumed = is_by_key || (is_ranked && terms_left == 0);
  if (info->orderByConsumed)
    info->idxNum |= is_ranked ? KMP_IS_RANKED : 0;
  if (is_by_key)
    info->idxNum |= KMP_IS_ORDERED | (info->aOrderBy[is_ranked].desc ? KMP_IS_DESCENDING : 0);
}

/* With `kmp_score >= 0.1`, a ranking ends at the first row below that. SQLite still tests each. */
static void plan_floor(const kmp_index *index, sqlite3_index_info *info, int passed) {
  for (int term = 0; term < info->nConstraint && info->idxNum & KMP_IS_RANKED; term++) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[term];
    if (constraint->usable && bound_of(constraint->op) == KMP_HAS_LOW_KEY &&
        kmp_is_score_column(index, constraint->iColumn - kmp_visible_columns(index))) {
      info->aConstraintUsage[term].argvIndex = passed + 1;
      info->idxNum |= KMP_HAS_FLOOR;
      return;
    }
  }
}

int kmp_plan_index_search(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  kmp_index *index = (kmp_index *)vtab;
  index->binding->connection->last_planned = index;
  int passed = kmp_plan_arguments(info, kmp_visible_columns(index), 1, KMP_COMMAND_COLUMN + 1);
  if (passed < 0)
    return SQLITE_CONSTRAINT;
  if (has_wrong_form(index, info)) {
    kmp_job job;
    kmp_start_job(&job, index->binding);
    kmp_refuse_search_form(&job, index);
    return kmp_vtab_result(&job, vtab);
  }
  plan_bounds(index, info, &passed);
  estimate_rows_and_cost(index, info);
  penalize_missing_arguments(index, info);
  plan_order(index, info);
  plan_floor(index, info, passed);
  return SQLITE_OK;
}
