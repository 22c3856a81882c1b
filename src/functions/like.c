/* kmp_enable_like, and the function `like` that it puts in the place of SQLite's own.
 *
 * While a statement runs, SQLite refuses to replace a function. But it lets one be added for any
 * number of arguments, and prefers that to a built-in one. So `like` is registered once, and takes
 * its options from the connection. */
#include "results/like.h"
#include "cache/cache.h"
#include "functions/functions.h"
#include "functions/install.h"
#include "host/options.h"

/* `text LIKE pattern ESCAPE escape` calls like(pattern, text, escape). */
enum { LIKE_PATTERN, LIKE_TEXT, LIKE_ESCAPE };

/* To learn whether a statement's LIKE is this file's, take_over_like passes a pointer of this type
 * as the pattern. It points to a counter, which only this file's `like` increments. */
static const char like_counter[] = "kmp_like_counter";

/* ---- like. It reads its arguments in the order, and with the errors, of SQLite's own. ---- */

/* Reads any value as text, even a BLOB, and only up to a NUL. It is false for NULL. */
KMP_INLINE bool read_like_string(kmp_job *job, sqlite3_value *value, kmp_bytes *string) {
  string->bytes = sqlite3_value_text(value);
  if (!string->bytes)
    return sqlite3_value_type(value) != SQLITE_NULL && kmp_fail(job, KMP_NO_MEMORY);
  string->size = strlen((const char *)string->bytes);
  return true;
}

/* These errors do not begin with the function's name, as those of a job would. */
static bool refuse_like(sqlite3_context *context, const char *message) {
  sqlite3_result_error(context, message, -1);
  return false;
}

static bool is_compiled_for(const kmp_pattern *pattern, unsigned options, kmp_bytes escape) {
  const kmp_like_pattern *like = kmp_as_like(pattern);
  return like->options == options && kmp_are_equal(kmp_escape_of(like), escape);
}

/* It is false if the result is NULL or an error. */
static bool read_like_pattern(kmp_job *job, sqlite3_context *context, int argc,
                              sqlite3_value **argv, kmp_bytes *source, kmp_bytes *escape) {
  sqlite3 *db = kmp_connection_of(job)->db;
  if (sqlite3_value_bytes(argv[LIKE_PATTERN]) >
      sqlite3_limit(db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, -1))
    return refuse_like(context, "LIKE or GLOB pattern too complex");
  if (argc > LIKE_ESCAPE) {
    if (!read_like_string(job, argv[LIKE_ESCAPE], escape))
      return false;
    if (escape->size == 0 || kmp_character_end(*escape, 0) < escape->size)
      return refuse_like(context, "ESCAPE expression must be a single character");
  }
  if (read_like_string(job, argv[LIKE_PATTERN], source))
    return true;
  int *counter = sqlite3_value_pointer(argv[LIKE_PATTERN], like_counter);
  if (counter)
    ++*counter;
  return false;
}

KMP_INLINE void answer_like(kmp_job *job, sqlite3_context *context, const kmp_pattern *pattern,
                            sqlite3_value *value) {
  kmp_bytes text = {sqlite3_value_text(value), 0};
  text.size = (size_t)sqlite3_value_bytes(value);
  if (text.bytes)
    sqlite3_result_int(context, kmp_is_like(job, kmp_as_like(pattern), text));
  else if (sqlite3_value_type(value) != SQLITE_NULL)
    kmp_fail(job, KMP_NO_MEMORY);
}

/* `source` and `escape` end in a NUL. */
static void answer_as_sqlite(kmp_job *job, sqlite3_context *context, kmp_bytes source,
                             kmp_bytes escape, sqlite3_value *value) {
  kmp_bytes text;
  unsigned code = escape.size > 0 ? kmp_decode(escape.bytes, escape.size) : 0;
  if (read_like_string(job, value, &text))
    sqlite3_result_int(
        context, sqlite3_strlike((const char *)source.bytes, (const char *)text.bytes, code) == 0);
}

static bool is_short_ascii(const uint8_t *string, size_t most) {
  size_t size = 0;
  while (size < most && string[size] > 0 && string[size] < 0x80)
    size++;
  return string[size] == '\0';
}

/* Whether SQLite's own matcher has the same answer, in less time than compiling takes. It is
 * quadratic, and does not let a wildcard be the escape. */
static bool suits_sqlite(unsigned options, kmp_bytes source, kmp_bytes escape,
                         sqlite3_value *value) {
  enum { SHORT_PATTERN = 64, SHORT_TEXT = 256 };
  if (options != KMP_NOCASE || escape.bytes[0] == '%' || escape.bytes[0] == '_' ||
      !is_short_ascii(escape.bytes, 1) || !is_short_ascii(source.bytes, SHORT_PATTERN))
    return false;
  const uint8_t *text = sqlite3_value_text(value);
  return text && is_short_ascii(text, SHORT_TEXT);
}

/* Returns a new reference, or NULL on failure. */
static kmp_pattern *recall_or_compile_like(kmp_job *job, sqlite3_context *context, kmp_bytes source,
                                           kmp_bytes escape, unsigned options) {
  kmp_cache *cache = kmp_cache_of(job);
  kmp_pattern *pattern =
      kmp_recall_pattern(cache, (kmp_text){source, false}, options | KMP_AS_LIKE, 0);
  if (pattern && is_compiled_for(pattern, options, escape))
    return pattern;
  kmp_release_pattern(pattern);
  pattern = kmp_compile_like(job, source, escape, options);
  if (pattern)
    kmp_add_to_cache(cache, context, pattern);
  return pattern;
}

/* For a call whose pattern is not its auxdata, and so may be new on every row. */
static KMP_NOINLINE void look_up_like(kmp_job *job, sqlite3_context *context, int argc,
                                      sqlite3_value **argv) {
  const kmp_like_settings *settings = &kmp_connection_of(job)->like;
  kmp_bytes source = KMP_NO_BYTES;
  kmp_bytes escape = KMP_NO_BYTES;
  if (settings->skips_blobs && sqlite3_value_type(argv[LIKE_PATTERN]) == SQLITE_BLOB) {
    sqlite3_result_int(context, 0);
    return;
  }
  if (!read_like_pattern(job, context, argc, argv, &source, &escape))
    return;
  bool should_keep = kmp_count_auxdata_miss(kmp_cache_of(job));
  /* There are no options if kmp_enable_like has failed after registering this function, which it
   * cannot take back. */
  if (!settings->options ||
      (!should_keep && suits_sqlite(settings->options, source, escape, argv[LIKE_TEXT]))) {
    answer_as_sqlite(job, context, source, escape, argv[LIKE_TEXT]);
    return;
  }
  kmp_pattern *pattern = recall_or_compile_like(job, context, source, escape, settings->options);
  if (pattern)
    answer_like(job, context, pattern, argv[LIKE_TEXT]);
  if (pattern && should_keep)
    sqlite3_set_auxdata(context, LIKE_PATTERN, pattern, kmp_release_pattern);
  else
    kmp_release_pattern(pattern);
}

static void sql_like(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  const kmp_like_settings *settings = &kmp_connection_of(&job)->like;
  if (argc != 2 && argc != 3) {
    refuse_like(context, "wrong number of arguments to function like()");
    return;
  }
  if (settings->skips_blobs && sqlite3_value_type(argv[LIKE_TEXT]) == SQLITE_BLOB) {
    sqlite3_result_int(context, 0);
    return;
  }
  /* The escape may change from row to row though the pattern does not, and so may the options. */
  const kmp_pattern *pattern = sqlite3_get_auxdata(context, LIKE_PATTERN);
  kmp_bytes escape = KMP_NO_BYTES;
  if (pattern &&
      (argc == 2 || (read_like_string(&job, argv[LIKE_ESCAPE], &escape) && escape.size > 0)) &&
      is_compiled_for(pattern, settings->options, escape))
    answer_like(&job, context, pattern, argv[LIKE_TEXT]);
  else
    look_up_like(&job, context, argc, argv);
  kmp_end_job(context, &job);
}

/* ---- kmp_enable_like ---- */

/* Runs a SELECT, with `counter` as its parameter if it has one, and returns its first number. The
 * statement names no table, so it reads no schema and takes no lock. */
static int ask_about_like(kmp_job *job, const char *sql, int *counter) {
  sqlite3 *db = kmp_connection_of(job)->db;
  sqlite3_stmt *query = NULL;
  int code = sqlite3_prepare_v2(db, sql, -1, &query, NULL);
  if (code == SQLITE_OK && counter)
    code = sqlite3_bind_pointer(query, 1, counter, like_counter, NULL);
  if (code == SQLITE_OK)
    code = sqlite3_step(query);
  int answer = code == SQLITE_ROW ? sqlite3_column_int(query, 0) : 0;
  if (code == SQLITE_NOMEM || code == SQLITE_INTERRUPT)
    kmp_fail_with(job, code, NULL);
  else if (code != SQLITE_ROW)
    kmp_refuse(job, "cannot try LIKE on this connection: %s", sqlite3_errmsg(db));
  else if (sqlite3_column_type(query, 0) == SQLITE_NULL)
    kmp_refuse(job, "an authorizer ignores LIKE on this connection");
  sqlite3_finalize(query);
  return answer;
}

/* Adding a function leaves prepared statements as they are. One that a binding has cached would
 * then write a partial index by the old LIKE. Changing any flag makes SQLite prepare them all
 * again. But it also stops a running one at the next table that it opens, so this is done only if
 * there are others. */
static void expire_other_statements(sqlite3 *db) {
  if (!sqlite3_next_stmt(db, sqlite3_next_stmt(db, NULL)))
    return;
  int is_on = 0;
  sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_QPSG, -1, &is_on);
  sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_QPSG, !is_on, NULL);
  sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_QPSG, is_on, NULL);
}

/* Makes sure that the LIKE of a new statement is this file's, with and without ESCAPE. */
static bool take_over_like(kmp_job *job) {
  static const kmp_function like = {"like", -1, -1, 0, 0, .call = sql_like};
  kmp_connection *connection = kmp_connection_of(job);
  int code = SQLITE_OK;
  if (!connection->like.binding.function) {
    /* Whether a BLOB can match depends on how SQLite was compiled. */
    connection->like.skips_blobs = !ask_about_like(job, "SELECT like('%', x'')", NULL);
    code = job->status == KMP_OK ? kmp_install_like(connection, &like) : SQLITE_OK;
    expire_other_statements(connection->db);
  }
  if (code != SQLITE_OK && code != SQLITE_BUSY)
    kmp_fail_with(job, code, sqlite3_errstr(code));
  int calls = 0;
  if (job->status == KMP_OK)
    ask_about_like(job, "SELECT like('', ''), like(?1, ''), like(?1, '', '!')", &calls);
  if (calls != 2)
    kmp_refuse(job, "LIKE has been replaced on this connection, by PRAGMA case_sensitive_like or "
                    "by another function named like: use a new connection that has neither");
  return job->status == KMP_OK;
}

/* SQLITE_DIRECTONLY does not stop a CHECK or a generated column that SQLite has read before kmp was
 * loaded. But a direct call stands in the text of a statement that is running. */
static bool is_called_directly(sqlite3 *db) {
  for (sqlite3_stmt *each = sqlite3_next_stmt(db, NULL); each; each = sqlite3_next_stmt(db, each)) {
    const char *sql = sqlite3_stmt_busy(each) ? sqlite3_sql(each) : NULL;
    if (sql && sqlite3_strlike("%kmp!_enable!_like%", sql, '!') == 0)
      return true;
  }
  return false;
}

static void sql_enable_like(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  unsigned options = 0;
  if (!is_called_directly(kmp_connection_of(&job)->db)) {
    kmp_refuse(&job, "cannot be called from a view, a trigger or the schema");
  } else if (argc > 0 && !kmp_read_options(&job, argv[0], &options)) {
    kmp_refuse(&job, "the options are NULL: give '' for none");
  } else if (take_over_like(&job)) {
    kmp_connection_of(&job)->like.options = options | KMP_NOCASE;
    sqlite3_result_int(context, 1);
  }
  kmp_end_job(context, &job);
}

/* kmp_enable_like is registered as deterministic, because in a CHECK SQLite enforces
 * SQLITE_DIRECTONLY only for deterministic functions. */
const kmp_function *kmp_like_functions(void) {
  static const kmp_function functions[] = {
      {"kmp_enable_like", 0, 1, KMP_LOOSE_FOLDS, KMP_DIRECT_ONLY, .call = sql_enable_like}, {0}};
  return functions;
}
