/* Starts a search from the values that SQLite passes, and gives SQLite the columns of its rows. */
#include "index/vtab/cursor.h"

#include "host/rows.h"
#include "index/rank/ranking.h"
#include "index/rank/resolve.h"
#include "index/upkeep/survey.h"
#include "index/vtab/plan.h"

typedef struct {
  sqlite3_vtab_cursor base;
  kmp_index_search search;
  kmp_resolution resolutions[KMP_KEPT_RESOLUTIONS]; /* the latest first */
  kmp_ranking *ranking;                             /* NULL until a search is ranked */
  sqlite3_value *pattern, *options; /* copies, for the hidden columns; NULL if left out */
  kmp_strings keys;                 /* those of an IN */
  size_t next_key;
  int plan;
  double floor; /* of a ranking's scores */
  bool has_row;
} index_cursor;

int kmp_index_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened) {
  index_cursor *self = sqlite3_malloc64(sizeof *self);
  if (!self)
    return SQLITE_NOMEM;
  self->pattern = self->options = NULL;
  self->keys = (kmp_strings){0};
  self->ranking = NULL;
  memset(self->resolutions, 0, sizeof self->resolutions);
  ((kmp_index *)vtab)->unstarted_cursor = &self->base;
  kmp_open_index_search(&self->search, (kmp_index *)vtab);
  *opened = &self->base;
  return SQLITE_OK;
}

int kmp_index_close(sqlite3_vtab_cursor *base) {
  index_cursor *self = (index_cursor *)base;
  kmp_free_ranking(self->ranking);
  /* A correlated subquery opens its next cursor just before it closes the last one. */
  kmp_index *index = self->search.index;
  index_cursor *next = (index_cursor *)index->unstarted_cursor;
  for (size_t i = 0; i < KMP_KEPT_RESOLUTIONS; i++) {
    if (next && next != self)
      next->resolutions[i] = self->resolutions[i];
    else
      kmp_free_resolution(&self->resolutions[i]);
  }
  index->unstarted_cursor = NULL;
  kmp_close_index_search(&self->search);
  sqlite3_value_free(self->pattern);
  sqlite3_value_free(self->options);
  kmp_strings_free(&self->keys);
  sqlite3_free(self);
  return SQLITE_OK;
}

static bool copy_argument(kmp_job *job, sqlite3_value *given, sqlite3_value **copy) {
  sqlite3_value_free(*copy);
  *copy = sqlite3_value_dup(given);
  return !given || *copy || kmp_fail(job, KMP_NO_MEMORY);
}

static bool has_text_key(kmp_index_search *search) {
  kmp_statement query = kmp_take_statement(&search->job, search->index, KMP_SQL_HAS_TEXT_KEY);
  return kmp_step_once(&search->job, search->index, query);
}

/* Sets one end of the search's keys. It is false if no row can match. */
static bool read_bound(kmp_index_search *search, sqlite3_value *value, kmp_buffer *bound) {
  bound->size = 0;
  if (!value)
    return true;
  /* A numeric key is compared with the number that a text spells, if it spells one. */
  bool is_key_numeric = search->index->table.is_key_numeric;
  int type = is_key_numeric ? sqlite3_value_numeric_type(value) : sqlite3_value_type(value);
  /* To compare a number with a key that is TEXT, SQLite may convert either. That end stays open. */
  if (!is_key_numeric && (type == SQLITE_INTEGER || type == SQLITE_FLOAT) && has_text_key(search))
    return true;
  return type != SQLITE_NULL && kmp_key_of_value(&search->job, search->index, value, bound);
}

/* Taking all the values of an IN at once spares reading the arguments again for each. */
static void read_key_list(index_cursor *self, sqlite3_value *list) {
#if SQLITE_VERSION_NUMBER >= 3038000
  kmp_index_search *search = &self->search;
  sqlite3_value *value = NULL;
  int code = sqlite3_vtab_in_first(list, &value);
  for (; code == SQLITE_OK && search->job.status == KMP_OK;
       code = sqlite3_vtab_in_next(list, &value)) {
    if (read_bound(search, value, &search->low))
      kmp_strings_add(&search->job, &self->keys, kmp_buffer_bytes(&search->low),
                      KMP_MAX_ALLOCATION);
  }
  if (code != SQLITE_OK && code != SQLITE_DONE)
    kmp_fail_with(&search->job, code, sqlite3_errstr(code));
#else
  (void)self;
  (void)list;
#endif
}

/* Searches for the keys of an IN that are left, until one has a row. */
static bool find_listed_row(index_cursor *self) {
  kmp_index_search *search = &self->search;
  while (self->next_key < kmp_strings_count(&self->keys) && search->job.status == KMP_OK) {
    kmp_bytes key = kmp_string_at(&self->keys, self->next_key++);
    if (kmp_set_key(&search->job, &search->low, key) &&
        kmp_set_key(&search->job, &search->high, key) && kmp_start_index_search(search) &&
        kmp_next_index_row(search))
      return true;
  }
  return false;
}

/* Starts to search among the keys that `bounds` allow. It is false if there is no row. */
static bool find_first_row(index_cursor *self, sqlite3_value **bounds) {
  kmp_index_search *search = &self->search;
  int plan = self->plan;
  sqlite3_value *equal = plan & KMP_HAS_EQUAL_KEY ? *bounds++ : NULL;
  sqlite3_value *low = plan & KMP_HAS_LOW_KEY ? *bounds++ : equal;
  sqlite3_value *high = plan & KMP_HAS_HIGH_KEY ? *bounds : equal;
  search->is_ordered = plan & KMP_IS_ORDERED;
  search->is_descending = plan & KMP_IS_DESCENDING;
  self->keys.bytes.size = self->keys.ends.size = self->next_key = 0;
  if (plan & KMP_HAS_KEY_LIST) {
    read_key_list(self, equal);
    return find_listed_row(self);
  }
  if (!read_bound(search, low, &search->low) || !read_bound(search, high, &search->high))
    return false;
  return plan & KMP_IS_RANKED
             ? kmp_start_ranking(&self->ranking, search) && kmp_next_ranked_row(self->ranking)
             : kmp_start_index_search(search) && kmp_next_index_row(search);
}

/* It is false if there is no row. */
static bool start_cursor_search(index_cursor *self, int plan, sqlite3_value **argv) {
  kmp_index_search *search = &self->search;
  kmp_job *job = &search->job;
  sqlite3_value *pattern = plan & KMP_HAS_PATTERN ? *argv++ : NULL;
  sqlite3_value *options = plan & KMP_HAS_OPTIONS ? *argv++ : NULL;
  if (plan & KMP_LACKS_PATTERN)
    return kmp_refuse(job, "the pattern is missing: write %s(pattern [, options])",
                      search->index->name);
  if (!kmp_require_table(job, search->index) || !kmp_require_declared_layout(job, search->index) ||
      !kmp_set_condition(&search->condition, pattern, options) ||
      !copy_argument(job, pattern, &self->pattern) || !copy_argument(job, options, &self->options))
    return false;
  if (!pattern || !(search->condition.search.options & KMP_KNOWS_TABLE))
    return find_first_row(self, argv);
  if (!kmp_resolve_terms(self->resolutions, search, pattern))
    return false;
  bool is_whole = !(plan & (KMP_HAS_EQUAL_KEY | KMP_HAS_LOW_KEY | KMP_HAS_HIGH_KEY));
  return find_first_row(self, argv) ||
         (kmp_forgive_more(self->resolutions, search, is_whole) && find_first_row(self, argv));
}

KMP_INLINE int index_cursor_result(index_cursor *self) {
  kmp_job *job = &self->search.job;
  return job->status == KMP_OK ? SQLITE_OK : kmp_vtab_result(job, self->base.pVtab);
}

int kmp_index_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                     sqlite3_value **argv) {
  (void)plan_name;
  index_cursor *self = (index_cursor *)base;
  kmp_give_back(self->search.index, &self->search.rows);
  self->search.index->unstarted_cursor = NULL;
  self->plan = plan;
  self->has_row = false;
  int type = plan & KMP_HAS_FLOOR ? sqlite3_value_type(argv[argc - 1]) : SQLITE_NULL;
  self->floor =
      type == SQLITE_INTEGER || type == SQLITE_FLOAT ? sqlite3_value_double(argv[argc - 1]) : 0;
  if (plan & KMP_HAS_COMMAND)
    kmp_run_reading_command(&self->search.job, self->search.index, argv[0]);
  else
    self->has_row = start_cursor_search(self, plan, argv);
  return index_cursor_result(self);
}

int kmp_index_next(sqlite3_vtab_cursor *base) {
  index_cursor *self = (index_cursor *)base;
  KMP_ASSERT(self->has_row);
  self->has_row =
      self->plan & KMP_IS_RANKED
          ? kmp_ranked_score(self->ranking) >= self->floor && kmp_next_ranked_row(self->ranking)
          : kmp_next_index_row(&self->search) || find_listed_row(self);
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

/* SQLite reads this to tell rows apart, as in an OR or a RIGHT JOIN. With NULL it would confuse
 * them. */
static sqlite3_value *identify_row(index_cursor *self, int place) {
  sqlite3_value *identity = sqlite3_column_value(self->search.rows.statement, place);
  if (sqlite3_value_type(identity) == SQLITE_NULL)
    kmp_refuse(&self->search.job,
               "this query needs a row's rowid, which the table's columns or an authorizer hide");
  return identity;
}

static void result_score_or_terms(index_cursor *self, sqlite3_context *context, int hidden) {
  kmp_condition *condition = &self->search.condition;
  if (kmp_is_score_column(self->search.index, hidden))
    sqlite3_result_double(context,
                          self->plan & KMP_IS_RANKED
                              ? kmp_ranked_score(self->ranking)
                              : kmp_score_row(condition, self->search.rows.statement, NULL));
  else if (self->pattern && condition->search.options & KMP_KNOWS_TABLE)
    kmp_result_text(context, (kmp_text){condition->search.pattern->source, false});
  else if (self->pattern)
    sqlite3_result_value(context, self->pattern);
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
    kmp_result_argument(&self->search.job, context, self->plan, self->pattern);
  else if (hidden == KMP_OPTIONS_COLUMN)
    kmp_result_argument(&self->search.job, context, self->plan, self->options);
  else if (hidden >= KMP_SCORE_COLUMN && !sqlite3_vtab_nochange(context))
    result_score_or_terms(self, context, hidden);
  else if (hidden == KMP_COMMAND_COLUMN && !kmp_shows_rowids(index))
    sqlite3_result_value(context, identify_row(self, 0)); /* declare.c says why */
  return index_cursor_result(self);
}

int kmp_index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  index_cursor *self = (index_cursor *)base;
  sqlite3_stmt *row = self->search.rows.statement;
  int place = self->search.index->table.is_key_rowid ? 0 : sqlite3_column_count(row) - 1;
  *rowid = sqlite3_value_int64(identify_row(self, place));
  return index_cursor_result(self);
}
