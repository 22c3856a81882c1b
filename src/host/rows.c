/* The one virtual table module behind all table functions: it plans their queries, passes their
 * arguments, and calls their callbacks. */
#include "host/rows.h"

#include "host/values.h"

typedef struct {
  sqlite3_vtab base;
  const kmp_binding *binding;
  const kmp_rows *rows;
} function_table;

static function_table *table_of(const kmp_cursor *cursor) {
  return (function_table *)cursor->base.pVtab;
}

static int connect_table(sqlite3 *db, void *user_data, int argc, const char *const *argv,
                         sqlite3_vtab **vtab, char **error) {
  (void)argc;
  (void)argv;
  (void)error;
  const kmp_binding *binding = user_data;
  const kmp_rows *rows = binding->function->rows;
  int result = sqlite3_declare_vtab(db, rows->schema);
  if (result != SQLITE_OK)
    return result;
  function_table *table = sqlite3_malloc64(sizeof *table);
  if (!table)
    return SQLITE_NOMEM;
  *table = (function_table){.binding = binding, .rows = rows};
  *vtab = &table->base;
  sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
  return SQLITE_OK;
}

static int disconnect_table(sqlite3_vtab *vtab) {
  sqlite3_free(vtab);
  return SQLITE_OK;
}

static bool has_required(const kmp_function *function, unsigned given) {
  unsigned required = (1U << function->fewest) - 1;
  return (given & required) == required;
}

static bool is_equality_on(const sqlite3_index_info *info, int constraint, int column) {
  return constraint < info->nConstraint && info->aConstraint[constraint].iColumn == column &&
         (info->aConstraint[constraint].op == SQLITE_INDEX_CONSTRAINT_EQ ||
          info->aConstraint[constraint].op == SQLITE_INDEX_CONSTRAINT_IS);
}

/* Finds the constraints that are the arguments of the call. It returns the first and sets `count`.
 *
 * SQLite turns f(a, b) into equalities on the hidden columns, which look like any in the WHERE
 * clause. But they come after those, side by side and in order, so the last such run is taken. Only
 * terms that SQLite derives from others can come later. Where one of those means something else
 * than the argument, it has another collation, so a run that is all BINARY is preferred. */
static int find_call_arguments(sqlite3_index_info *info, int column, int fewest, int *count) {
  int best = -1;
  bool is_best_binary = false;
  *count = 0;
  for (int first = 0; first < info->nConstraint; first++) {
    int length = 0;
    bool is_binary = true;
    for (; is_equality_on(info, first + length, column + length); length++)
      is_binary &= sqlite3_stricmp(sqlite3_vtab_collation(info, first + length), "BINARY") == 0;
    if (length >= fewest && is_binary >= is_best_binary) {
      best = first;
      is_best_binary = is_binary;
      *count = length;
    }
  }
  return best;
}

/* An argument may also be given as an equality in the WHERE clause. This returns such a constraint,
 * a usable one if possible, or else -1. */
static int find_equality(const sqlite3_index_info *info, int column) {
  int found = -1;
  for (int i = 0; i < info->nConstraint; i++) {
    if (is_equality_on(info, i, column) && (found < 0 || !info->aConstraint[found].usable))
      found = i;
  }
  return found;
}

int kmp_plan_arguments(sqlite3_index_info *info, int column, int fewest, int most) {
  int in_call = 0;
  int first = find_call_arguments(info, column, fewest, &in_call);
  int passed = 0;
  for (int argument = 0; argument < most; argument++) {
    int source = argument < in_call ? first + argument : find_equality(info, column + argument);
    if (source < 0)
      continue;
    if (!info->aConstraint[source].usable)
      return -1;
    info->aConstraintUsage[source].argvIndex = ++passed;
    info->aConstraintUsage[source].omit = true;
    info->idxNum |=
        1 << argument | (source >= 16 || argument >= in_call ? KMP_MAY_COMPARE_AGAIN : 0);
  }
  return passed;
}

/* SQLite takes an argument too many for a condition on the hidden column that follows the
 * arguments, if there is one. This asks for its value too, so that filter_rows can test it. */
static void ask_for_surplus(sqlite3_index_info *info, int column) {
  for (int i = 1; i < info->nConstraint; i++) {
    if (info->aConstraintUsage[i - 1].argvIndex == KMP_MOST_TABLE_ARGUMENTS &&
        is_equality_on(info, i, column) && info->aConstraint[i].usable)
      info->aConstraintUsage[i].argvIndex = KMP_MOST_TABLE_ARGUMENTS + 1;
  }
}

static int plan_query(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  const function_table *table = (function_table *)vtab;
  const kmp_function *function = table->binding->function;
  if (kmp_plan_arguments(info, table->rows->columns, function->fewest, function->most) < 0)
    return SQLITE_CONSTRAINT;
  ask_for_surplus(info, table->rows->columns + KMP_MOST_TABLE_ARGUMENTS);
  /* SQLite also asks about each side of an OR by itself, perhaps without the call's arguments. So a
   * missing one cannot be an error yet: it only makes the plan a last resort. It is worse still to
   * lack options that the query uses, since each side may have its own. All other plans cost the
   * same, so SQLite never runs the sides apart to save time: see kmp_result_argument. */
  bool lacks_options =
      function->most > function->fewest &&
      (info->colUsed >> table->rows->columns & ~(uint64_t)info->idxNum) >> function->fewest & 1;
  info->estimatedCost =
      (has_required(function, (unsigned)info->idxNum) ? 10 : 1e20) * (lacks_options ? 1e30 : 1);
  info->estimatedRows = 10;
  info->orderByConsumed = info->nOrderBy == 1 && !info->aOrderBy[0].desc &&
                          table->rows->ascending >> info->aOrderBy[0].iColumn & 1;
  return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened) {
  function_table *table = (function_table *)vtab;
  kmp_cursor *cursor = sqlite3_malloc64(table->rows->cursor_size);
  if (!cursor)
    return SQLITE_NOMEM;
  memset(cursor, 0, table->rows->cursor_size);
  if (table->rows->opens_or_closes)
    table->rows->opens_or_closes(table->binding->connection, true);
  *opened = &cursor->base;
  return SQLITE_OK;
}

static void stop_cursor(kmp_cursor *cursor) {
  table_of(cursor)->rows->stop(cursor);
  for (size_t i = 0; i < KMP_MOST_TABLE_ARGUMENTS; i++) {
    sqlite3_value_free(cursor->arguments[i]);
    cursor->arguments[i] = NULL;
  }
}

static int close_cursor(sqlite3_vtab_cursor *base) {
  kmp_cursor *cursor = (kmp_cursor *)base;
  function_table *table = table_of(cursor);
  stop_cursor(cursor);
  sqlite3_free(cursor);
  if (table->rows->opens_or_closes)
    table->rows->opens_or_closes(table->binding->connection, false);
  return SQLITE_OK;
}

KMP_INLINE int cursor_result(kmp_cursor *cursor) {
  return cursor->job.status == KMP_OK ? SQLITE_OK
                                      : kmp_vtab_result(&cursor->job, cursor->base.pVtab);
}

/* Nothing promises that arguments outlive xFilter. Most rows of a join match nothing, though, so
 * they are copied only once there is a row. */
static bool copy_arguments(kmp_cursor *cursor, sqlite3_value **arguments) {
  for (size_t i = 0; i < KMP_MOST_TABLE_ARGUMENTS && arguments[i]; i++) {
    cursor->arguments[i] = sqlite3_value_dup(arguments[i]);
    if (!cursor->arguments[i])
      return kmp_fail(&cursor->job, KMP_NO_MEMORY);
  }
  return kmp_read_text(&cursor->job, cursor->arguments[0], &cursor->text);
}

static bool is_zero_or_one(sqlite3_value *value) {
  return sqlite3_value_type(value) == SQLITE_INTEGER && (uint64_t)sqlite3_value_int64(value) <= 1;
}

static int filter_rows(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                       sqlite3_value **argv) {
  (void)plan_name;
  kmp_cursor *cursor = (kmp_cursor *)base;
  const function_table *table = table_of(cursor);
  const kmp_function *function = table->binding->function;
  stop_cursor(cursor);
  kmp_start_job(&cursor->job, table->binding);
  cursor->row = 1;
  cursor->plan = plan;
  bool has_surplus = argc > KMP_MOST_TABLE_ARGUMENTS && !is_zero_or_one(argv[--argc]);
  if (has_surplus || !has_required(function, (unsigned)plan)) {
    kmp_refuse(&cursor->job, "%s: write %s%s",
               has_surplus ? "too many arguments" : "an argument is missing", function->name,
               table->rows->usage);
    return cursor_result(cursor);
  }
  sqlite3_value *arguments[KMP_MOST_TABLE_ARGUMENTS] = {NULL};
  KMP_ASSERT(argc <= KMP_MOST_TABLE_ARGUMENTS);
  for (int i = 0; i < argc; i++)
    arguments[i] = argv[i];
  cursor->has_row = table->rows->start(cursor, arguments) && table->rows->next(cursor) &&
                    copy_arguments(cursor, arguments);
  return cursor_result(cursor);
}

static int next_row(sqlite3_vtab_cursor *base) {
  kmp_cursor *cursor = (kmp_cursor *)base;
  KMP_ASSERT(cursor->has_row);
  cursor->row++;
  cursor->job.work = 0; /* SQLite itself looks for an interrupt between rows */
  cursor->has_row = table_of(cursor)->rows->next(cursor);
  return cursor_result(cursor);
}

static int is_past_rows(sqlite3_vtab_cursor *base) {
  return !((kmp_cursor *)base)->has_row;
}

void kmp_result_argument(kmp_job *job, sqlite3_context *context, int plan,
                         sqlite3_value *argument) {
  if (!argument)
    sqlite3_result_text(context, "", 0, SQLITE_STATIC);
  else if (sqlite3_value_type(argument) != SQLITE_NULL || !(plan & KMP_MAY_COMPARE_AGAIN))
    sqlite3_result_value(context, argument);
  else
    kmp_refuse(job, "a kmp_set cannot be compared, as this query would do: give the options "
                    "in the call, use at most 14 other conditions, or pass the list as JSON");
}

static int read_row_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  kmp_cursor *cursor = (kmp_cursor *)base;
  const kmp_rows *rows = table_of(cursor)->rows;
  if (column < rows->columns || column >= rows->columns + KMP_MOST_TABLE_ARGUMENTS)
    rows->column(cursor, context, column);
  else
    kmp_result_argument(&cursor->job, context, cursor->plan,
                        cursor->arguments[column - rows->columns]);
  return cursor_result(cursor);
}

const sqlite3_module *kmp_table_module(void) {
  static const sqlite3_module module = {
      .xConnect = connect_table,
      .xDisconnect = disconnect_table,
      .xBestIndex = plan_query,
      .xOpen = open_cursor,
      .xClose = close_cursor,
      .xFilter = filter_rows,
      .xNext = next_row,
      .xEof = is_past_rows,
      .xColumn = read_row_column,
  };
  return &module;
}
