/* Starts a search from the values that SQLite passes, and gives SQLite the columns of its rows. */
#include "index/vtab/cursor.h"

#include "host/rows.h"
#include "index/upkeep/survey.h"
#include "index/vtab/commands.h"
#include "index/vtab/plan.h"
#include "index/vtab/search.h"

typedef struct {
  sqlite3_vtab_cursor base;
  kmp_index_search search;
  sqlite3_value *pattern, *options; /* copies, for the hidden columns; NULL if left out */
  bool has_row;
  sqlite3_int64 row_number; /* it stands in for a rowid that the table's columns hide */
} index_cursor;

int kmp_index_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened) {
  index_cursor *self = sqlite3_malloc64(sizeof *self);
  if (!self)
    return SQLITE_NOMEM;
  self->pattern = self->options = NULL;
  self->row_number = 0;
  kmp_open_index_search(&self->search, (kmp_index *)vtab);
  *opened = &self->base;
  return SQLITE_OK;
}

int kmp_index_close(sqlite3_vtab_cursor *base) {
  index_cursor *self = (index_cursor *)base;
  kmp_close_index_search(&self->search);
  sqlite3_value_free(self->pattern);
  sqlite3_value_free(self->options);
  sqlite3_free(self);
  return SQLITE_OK;
}

static bool copy_argument(kmp_job *job, sqlite3_value *given, sqlite3_value **copy) {
  sqlite3_value_free(*copy);
  *copy = sqlite3_value_dup(given);
  return !given || *copy || kmp_fail(job, KMP_NO_MEMORY);
}

/* Sets one end of the search's keys. It is false if no row can match. */
static bool read_bound(kmp_index_search *search, sqlite3_value *value, kmp_buffer *bound) {
  bound->size = 0;
  if (!value)
    return true;
  int type = sqlite3_value_type(value);
  if (type == SQLITE_NULL)
    return false;
  /* To compare a number with TEXT, SQLite may convert either. That end is then left open. */
  bool is_number = type == SQLITE_INTEGER || type == SQLITE_FLOAT;
  if (type != SQLITE_BLOB && is_number != search->index->table.is_key_numeric)
    return true;
  return kmp_key_of_value(&search->job, search->index, value, bound);
}

/* It is false if there is no row. */
static bool start_cursor_search(index_cursor *self, int plan, sqlite3_value **argv) {
  kmp_index_search *search = &self->search;
  kmp_job *job = &search->job;
  sqlite3_value *pattern = plan & KMP_HAS_PATTERN ? *argv++ : NULL;
  sqlite3_value *options = plan & KMP_HAS_OPTIONS ? *argv++ : NULL;
  sqlite3_value *equal = plan & KMP_HAS_EQUAL_KEY ? *argv++ : NULL;
  sqlite3_value *low = plan & KMP_HAS_LOW_KEY ? *argv++ : equal;
  sqlite3_value *high = plan & KMP_HAS_HIGH_KEY ? *argv : equal;
  if (plan & KMP_LACKS_PATTERN)
    return kmp_refuse(job, "the pattern is missing: write %s(pattern [, options])",
                      search->index->name);
  if (plan & KMP_LACKS_OPTIONS)
    return kmp_refuse(
        job, "the query uses kmp_options, but the search has none: write %s(pattern, options)",
        search->index->name);
  search->is_descending = plan & KMP_IS_DESCENDING;
  return kmp_need_table(job, search->index) && kmp_need_declared_layout(job, search->index) &&
         kmp_set_condition(&search->condition, pattern, options) &&
         copy_argument(job, pattern, &self->pattern) &&
         copy_argument(job, options, &self->options) && read_bound(search, low, &search->low) &&
         read_bound(search, high, &search->high) && kmp_start_index_search(search) &&
         kmp_next_index_row(search);
}

KMP_INLINE int index_cursor_result(index_cursor *self) {
  kmp_job *job = &self->search.job;
  return job->status == KMP_OK ? SQLITE_OK : kmp_vtab_result(job, self->base.pVtab);
}

int kmp_index_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                     sqlite3_value **argv) {
  (void)plan_name;
  (void)argc;
  index_cursor *self = (index_cursor *)base;
  kmp_give_back(self->search.index, &self->search.rows);
  self->has_row = false;
  if (plan & KMP_HAS_COMMAND)
    kmp_run_reading_command(&self->search.job, self->search.index, argv[0]);
  else
    self->has_row = start_cursor_search(self, plan, argv);
  return index_cursor_result(self);
}

int kmp_index_next(sqlite3_vtab_cursor *base) {
  index_cursor *self = (index_cursor *)base;
  KMP_ASSERT(self->has_row);
  self->row_number++;
  self->has_row = kmp_next_index_row(&self->search);
  return index_cursor_result(self);
}

int kmp_index_is_past(sqlite3_vtab_cursor *base) {
  return !((index_cursor *)base)->has_row;
}

/* Where a visible column is in the statement that reads the rows. That has the key, then all the
 * indexed columns, even if the key is one, and in UTF-16 then the copies to return. */
static int place_in_row(const kmp_index *index, int column) {
  if (column == 0)
    return 0;
  int place = (size_t)column > index->key_column ? column + 1 : column;
  return index->bom[0] ? place + (int)index->column_count : place;
}

int kmp_index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  index_cursor *self = (index_cursor *)base;
  const kmp_index *index = self->search.index;
  sqlite3_stmt *row = self->search.rows.statement;
  KMP_ASSERT(self->has_row);
  int hidden = column - kmp_visible_columns(index);
  if (hidden < 0)
    sqlite3_result_value(context, sqlite3_column_value(row, place_in_row(index, column)));
  else if (hidden == KMP_PATTERN_COLUMN && self->pattern)
    kmp_result_argument(&self->search.job, context, self->pattern);
  else if (hidden == KMP_OPTIONS_COLUMN)
    kmp_result_argument(&self->search.job, context, self->options);
  else if (hidden == KMP_SCORE_COLUMN && !sqlite3_vtab_nochange(context))
    sqlite3_result_double(context, kmp_score_row(&self->search.condition, row));
  else if (hidden == KMP_COMMAND_COLUMN && !index->table.has_rowid)
    sqlite3_result_value(context, sqlite3_column_value(row, 0)); /* declare.c says why */
  return index_cursor_result(self);
}

int kmp_index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  const index_cursor *self = (index_cursor *)base;
  sqlite3_stmt *row = self->search.rows.statement;
  int place = self->search.index->table.is_key_rowid ? 0 : sqlite3_column_count(row) - 1;
  *rowid = sqlite3_column_type(row, place) == SQLITE_NULL ? self->row_number
                                                          : sqlite3_column_int64(row, place);
  return SQLITE_OK;
}
