#include "index/cursor.h"

#include "cache/loan.h"
#include "host/options.h"
#include "host/rows.h"
#include "index/search.h"

/* The bits of a plan. Its values come in this order. */
enum {
  HAS_PATTERN = 1,
  HAS_OPTIONS = 2,
  HAS_EQUAL = 4,
  HAS_LOW = 8,
  HAS_HIGH = 16,
  IS_DESCENDING = 32,
  LACKS_PATTERN = 64
};

typedef struct {
  sqlite3_vtab_cursor base;
  kmp_job job;
  kmp_function function; /* the module's, and whether this search takes a list */
  kmp_binding binding;
  kmp_loan loan;
  sqlite3_value *arguments[KMP_INDEX_COMMAND];
  bool has_row;
  sqlite3_int64 row;
  kmp_index_search search;
} index_cursor;

static int bound_of(unsigned operation) {
  if (operation == SQLITE_INDEX_CONSTRAINT_GT || operation == SQLITE_INDEX_CONSTRAINT_GE)
    return HAS_LOW;
  if (operation == SQLITE_INDEX_CONSTRAINT_LT || operation == SQLITE_INDEX_CONSTRAINT_LE)
    return HAS_HIGH;
  return operation == SQLITE_INDEX_CONSTRAINT_EQ ? HAS_EQUAL : 0;
}

/* SQLite tests each row against its bounds again, so they may be too wide. */
static void plan_bounds(const kmp_index *index, sqlite3_index_info *info, int passed) {
  for (int bound = HAS_EQUAL; bound <= HAS_HIGH && !(info->idxNum & HAS_EQUAL); bound *= 2) {
    for (int i = 0; i < info->nConstraint && !(info->idxNum & bound); i++) {
      const struct sqlite3_index_constraint *term = &info->aConstraint[i];
      if (term->usable && term->iColumn == 0 && bound_of(term->op) == bound &&
          sqlite3_stricmp(sqlite3_vtab_collation(info, i), index->declared_collation) == 0) {
        info->aConstraintUsage[i].argvIndex = ++passed;
        info->idxNum |= bound;
      }
    }
  }
}

int kmp_index_plan(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  kmp_index *index = (kmp_index *)vtab;
  index->binding->connection->last_planned = index;
  int hidden = kmp_visible_columns(index);
  for (int i = 0; i < info->nConstraint; i++) {
    if (info->aConstraint[i].iColumn != hidden + KMP_INDEX_COMMAND &&
        info->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_MATCH)
      continue;
    kmp_job job;
    kmp_start_job(&job, index->binding);
    kmp_refuse(&job,
               "a search is written FROM %s(pattern [, options]), with no third argument, MATCH or "
               "%s = ...",
               index->name, index->name);
    return kmp_vtab_result(&job, vtab);
  }
  int passed = kmp_plan_arguments(info, hidden, 1, KMP_INDEX_COMMAND);
  if (passed < 0)
    return SQLITE_CONSTRAINT;
  plan_bounds(index, info, passed);
  /* One row by its key is read at once, but still through a statement of its own. */
  int plan = info->idxNum;
  info->estimatedRows = plan & HAS_EQUAL ? 1
                                         : (plan & HAS_PATTERN ? 400 : 1000000) /
                                               (plan & HAS_LOW ? 2 : 1) / (plan & HAS_HIGH ? 2 : 1);
  info->estimatedCost = 50 + 10 * (double)info->estimatedRows;
  /* SQLite also asks about each branch of an OR, perhaps without the call's arguments, and would
   * then compare them with the hidden columns. Such a plan must be the last resort. */
  enum { TOLD_APART = 62 }; /* columns, in colUsed */
  uint64_t lacking =
      hidden < TOLD_APART ? info->colUsed >> hidden & ~(unsigned)plan : ~(unsigned)plan;
  info->estimatedCost *= (lacking & HAS_PATTERN ? 1e15 : 1) * (lacking & HAS_OPTIONS ? 1e15 : 1);
  if (lacking & HAS_PATTERN && hidden < TOLD_APART && info->colUsed != UINT64_MAX)
    info->idxNum |= LACKS_PATTERN;
  bool is_unique = index->table.is_key_rowid || !index->table.has_rowid; /* else it may be NULL */
  info->orderByConsumed = index->declares_order && info->nOrderBy > 0 &&
                          info->aOrderBy[0].iColumn == 0 && (info->nOrderBy == 1 || is_unique);
  info->idxNum |= info->orderByConsumed && info->aOrderBy[0].desc ? IS_DESCENDING : 0;
  return SQLITE_OK;
}

int kmp_index_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened) {
  kmp_index *index = (kmp_index *)vtab;
  index_cursor *self = sqlite3_malloc64(sizeof *self);
  if (!self)
    return SQLITE_NOMEM;
  *self = (index_cursor){.function = *index->binding->function,
                         .binding = {&self->function, index->binding->connection},
                         .search = {.job = &self->job, .index = index}};
  kmp_start_job(&self->job, &self->binding);
  kmp_hold_cache(self->binding.connection->cache);
  *opened = &self->base;
  return SQLITE_OK;
}

static void stop_search(index_cursor *self) {
  kmp_give_back(self->search.index, &self->search.rows);
  kmp_end_loan(&self->job, &self->loan, NULL);
  for (size_t i = 0; i < KMP_COUNT_OF(self->arguments); i++) {
    sqlite3_value_free(self->arguments[i]);
    self->arguments[i] = NULL;
  }
}

int kmp_index_close(sqlite3_vtab_cursor *base) {
  index_cursor *self = (index_cursor *)base;
  stop_search(self);
  kmp_free_index_search(&self->search);
  kmp_unhold_cache(self->binding.connection->cache);
  sqlite3_free(self);
  return SQLITE_OK;
}

static bool read_search(index_cursor *self, sqlite3_value *pattern, sqlite3_value *words) {
  kmp_job *job = &self->job;
  unsigned options = 0;
  if (words && !kmp_read_options(job, words, &options))
    return false;
  self->function.traits = options & (KMP_ANY | KMP_ALL) ? KMP_TAKES_LIST : 0;
  if (pattern && !(kmp_begin_loan(job, &self->loan, NULL, pattern) &&
                   kmp_borrow_pattern(job, &self->loan, NULL, pattern, options, 0)))
    return false;
  self->search.search = (kmp_search){job, self->loan.pattern, .options = options};
  sqlite3_value *given[] = {pattern, words};
  for (size_t i = 0; i < KMP_COUNT_OF(given); i++) {
    self->arguments[i] = sqlite3_value_dup(given[i]);
    if (given[i] && !self->arguments[i])
      return kmp_fail(job, KMP_NO_MEMORY);
  }
  return true;
}

/* A value that a comparison with the key might convert, or convert the key for, is no bound. */
static bool read_bound(index_cursor *self, sqlite3_value *value, kmp_buffer *bound) {
  kmp_index *index = self->search.index;
  int type = value ? sqlite3_value_type(value) : SQLITE_NULL;
  bool is_numeric_key =
      strcmp(index->table.affinity, "TEXT") != 0 && strcmp(index->table.affinity, "BLOB") != 0;
  bound->size = 0;
  if (type == SQLITE_NULL)
    return !value;
  return (type != SQLITE_BLOB && (type != SQLITE_TEXT) != is_numeric_key) ||
         kmp_key_of_value(&self->job, index, value, bound);
}

int kmp_index_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                     sqlite3_value **argv) {
  (void)plan_name;
  (void)argc;
  index_cursor *self = (index_cursor *)base;
  kmp_index_search *search = &self->search;
  stop_search(self);
  sqlite3_value *pattern = plan & HAS_PATTERN ? *argv++ : NULL;
  sqlite3_value *words = plan & HAS_OPTIONS ? *argv++ : NULL;
  sqlite3_value *low = plan & (HAS_LOW | HAS_EQUAL) ? *argv++ : NULL;
  sqlite3_value *high = plan & HAS_HIGH ? *argv : plan & HAS_EQUAL ? low : NULL;
  if (plan & LACKS_PATTERN)
    kmp_refuse(&self->job, "the pattern is missing: write %s(pattern [, options])",
               search->index->name);
  search->is_descending = plan & IS_DESCENDING;
  self->has_row = kmp_need_table(&self->job, search->index) && read_search(self, pattern, words) &&
                  read_bound(self, low, &search->low) && read_bound(self, high, &search->high) &&
                  kmp_start_index_search(search) && kmp_next_index_row(search);
  return kmp_vtab_result(&self->job, base->pVtab);
}

int kmp_index_next(sqlite3_vtab_cursor *base) {
  index_cursor *self = (index_cursor *)base;
  self->row++;
  self->has_row = kmp_next_index_row(&self->search);
  return kmp_vtab_result(&self->job, base->pVtab);
}

int kmp_index_is_past(sqlite3_vtab_cursor *base) {
  return !((index_cursor *)base)->has_row;
}

int kmp_index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  const index_cursor *self = (index_cursor *)base;
  const kmp_index *index = self->search.index;
  int hidden = column - kmp_visible_columns(index);
  int source = column + ((size_t)column > index->key_column) +
               (column > 0 && index->bom[0] ? (int)index->column_count : 0);
  if (hidden < 0)
    sqlite3_result_value(context, sqlite3_column_value(self->search.rows.statement, source));
  else if (hidden < KMP_INDEX_COMMAND && self->arguments[hidden])
    sqlite3_result_value(context, self->arguments[hidden]);
  else if (hidden == KMP_INDEX_OPTIONS)
    sqlite3_result_text(context, "", 0, SQLITE_STATIC);
  return SQLITE_OK;
}

int kmp_index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  const index_cursor *self = (index_cursor *)base;
  const kmp_index *index = self->search.index;
  sqlite3_stmt *row = self->search.rows.statement;
  int column = index->table.is_key_rowid ? 0 : sqlite3_column_count(row) - 1;
  *rowid = sqlite3_column_type(row, column) == SQLITE_NULL ? self->row
                                                           : sqlite3_column_int64(row, column);
  return SQLITE_OK;
}
