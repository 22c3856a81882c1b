/* The virtual table: its life, and its commands. */
#include "host/values.h"
#include "index/arguments.h"
#include "index/cursor.h"
#include "index/update.h"

static int disconnect_index(sqlite3_vtab *vtab) {
  kmp_index *index = (kmp_index *)vtab;
  kmp_forget_queries(index);
  sqlite3_finalize(index->watchman);
  kmp_forget_table(index);
  kmp_free_index_arguments(index);
  sqlite3_free(index->declared_key);
  sqlite3_free(index->declared_collation);
  sqlite3_free(index);
  return SQLITE_OK;
}

/* The hidden columns come last, where a call's arguments go. */
static int declare_with(kmp_job *job, const kmp_index *index, const char *declarations) {
  bool is_keyed = !index->lost && !index->table.has_rowid;
  char *sql = kmp_made(
      job,
      sqlite3_mprintf(
          is_keyed ? "CREATE TABLE x(%s kmp_pattern HIDDEN, kmp_options HIDDEN, \"%w\" HIDDEN, "
                     "PRIMARY KEY(\"%w\")) WITHOUT ROWID"
                   : "CREATE TABLE x(%s kmp_pattern HIDDEN, kmp_options HIDDEN, \"%w\" HIDDEN)",
          declarations, index->name, index->declared_key));
  int code = sql && declarations ? sqlite3_declare_vtab(index->db, sql) : SQLITE_NOMEM;
  sqlite3_free(sql);
  return code;
}

/* Without its table an index still has its columns, so that a query gets as far as the error that
 * names the cure, and it can be dropped. */
static int declare_lost(kmp_job *job, const kmp_index *index) {
  sqlite3_str *names = sqlite3_str_new(NULL);
  sqlite3_str_appendf(names, "\"%w\",", index->declared_key);
  for (size_t i = 0; i < index->column_count; i++) {
    if (i != index->key_column)
      sqlite3_str_appendf(names, "\"%w\",", index->columns[i]);
  }
  char *declarations = kmp_finish_text(job, names);
  int code = declare_with(job, index, declarations);
  sqlite3_free(declarations);
  return code;
}

static bool declare_index(kmp_job *job, kmp_index *index, bool is_new) {
  char *key = is_new ? NULL : kmp_stored_key(job, index);
  if (key && kmp_is_hidden_name(key, index->name)) {
    sqlite3_free(key);
    key = NULL;
  }
  index->declared_key =
      key ? key : kmp_made(job, sqlite3_mprintf("%s", index->lost ? "kmp_key" : index->table.key));
  if (job->status != KMP_OK)
    return false;
  while (index->key_column < index->column_count &&
         sqlite3_stricmp(index->columns[index->key_column], index->declared_key) != 0)
    index->key_column++;
  if (index->lost || sqlite3_stricmp(index->declared_key, index->table.key) != 0)
    return kmp_succeeds(job, index->db, declare_lost(job, index));
  index->declared_collation = kmp_made(job, sqlite3_mprintf("%s", index->table.collation));
  int code = declare_with(job, index, index->table.declarations);
  index->declares_order = code == SQLITE_OK && index->table.sorts_as_declared;
  /* A column may have a collation that this connection lacks, and needs for no search. */
  if (code == SQLITE_ERROR)
    code = declare_with(job, index, index->table.plain_declarations);
  return kmp_succeeds(job, index->db, code);
}

static int open_index(sqlite3 *db, const kmp_binding *binding, int argc, const char *const *argv,
                      sqlite3_vtab **vtab, char **error, bool is_new) {
  kmp_job job;
  kmp_start_job(&job, binding);
  kmp_index *index = kmp_allocate(&job, 1, sizeof *index);
  if (!index)
    return SQLITE_NOMEM;
  *index = (kmp_index){.binding = binding, .db = db};
  if (kmp_read_index_arguments(&job, index, argc, argv, is_new) &&
      kmp_describe_table(&job, index) &&
      (!is_new || !index->lost || kmp_refuse(&job, "%s", index->lost)) &&
      declare_index(&job, index, is_new) && (!is_new || kmp_rebuild_index(&job, index, true))) {
    sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    *vtab = &index->base;
    return SQLITE_OK;
  }
  disconnect_index(&index->base);
  return kmp_take_error(&job, error);
}

static int create_index(sqlite3 *db, void *binding, int argc, const char *const *argv,
                        sqlite3_vtab **vtab, char **error) {
  return open_index(db, binding, argc, argv, vtab, error, true);
}

static int connect_index(sqlite3 *db, void *binding, int argc, const char *const *argv,
                         sqlite3_vtab **vtab, char **error) {
  return open_index(db, binding, argc, argv, vtab, error, false);
}

static int destroy_index(sqlite3_vtab *vtab) {
  kmp_index *index = (kmp_index *)vtab;
  kmp_job job;
  kmp_start_job(&job, index->binding);
  return kmp_drop_objects(&job, index) ? disconnect_index(vtab) : kmp_vtab_result(&job, vtab);
}

static int rename_index(sqlite3_vtab *vtab, const char *name) {
  kmp_index *index = (kmp_index *)vtab;
  kmp_job job;
  kmp_start_job(&job, index->binding);
  if (kmp_is_hidden_name(name, "kmp_pattern"))
    kmp_refuse(&job, "an index cannot have the name of one of its columns");
  kmp_rename_objects(&job, index, name);
  return kmp_vtab_result(&job, vtab);
}

static void run_command(kmp_job *job, kmp_index *index, kmp_bytes command) {
  const char *text = (const char *)command.bytes;
  if (command.size == strlen("refresh") &&
      sqlite3_strnicmp(text, "refresh", (int)command.size) == 0)
    kmp_refresh_index(job, index);
  else if (command.size == strlen("rebuild") &&
           sqlite3_strnicmp(text, "rebuild", (int)command.size) == 0)
    kmp_rebuild_index(job, index, false);
  else if (command.size == strlen("integrity-check") &&
           sqlite3_strnicmp(text, "integrity-check", (int)command.size) == 0)
    kmp_check_index(job, index);
  else
    kmp_refuse(job, "unknown command '%.*s' (commands: refresh, rebuild, integrity-check)",
               kmp_quoted_size(command), text);
}

static int update_index(sqlite3_vtab *vtab, int argc, sqlite3_value **argv, sqlite3_int64 *rowid) {
  kmp_index *index = (kmp_index *)vtab;
  kmp_connection *connection = index->binding->connection;
  kmp_job job;
  kmp_start_job(&job, index->binding);
  *rowid = sqlite3_last_insert_rowid(index->db);
  kmp_bytes command;
  if (argc == 1 || sqlite3_value_type(argv[0]) != SQLITE_NULL ||
      !kmp_read_bytes(&job, argv[argc - 1], &command)) {
    kmp_refuse(&job, "%s follows its table by itself: write to \"%w\"", index->name,
               index->table_name);
  } else if (connection->is_catching_up) {
    kmp_refuse(&job, "a command cannot run inside another");
  } else {
    connection->is_catching_up = true;
    run_command(&job, index, command);
    connection->is_catching_up = false;
  }
  return kmp_vtab_result(&job, vtab);
}

const sqlite3_module *kmp_index_module(void) {
  static const sqlite3_module module = {
      .iVersion = 3,
      .xCreate = create_index,
      .xConnect = connect_index,
      .xDisconnect = disconnect_index,
      .xDestroy = destroy_index,
      .xRename = rename_index,
      .xUpdate = update_index,
      .xShadowName = kmp_is_shadow_name,
      .xBestIndex = kmp_index_plan,
      .xOpen = kmp_index_open,
      .xClose = kmp_index_close,
      .xFilter = kmp_index_filter,
      .xNext = kmp_index_next,
      .xEof = kmp_index_is_past,
      .xColumn = kmp_index_column,
      .xRowid = kmp_index_rowid,
  };
  return &module;
}
