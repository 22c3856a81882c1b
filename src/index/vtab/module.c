/* The virtual table's methods for creating, opening, renaming, writing and dropping an index. */
#include "host/values.h"
#include "index/statements.h"
#include "index/upkeep/objects.h"
#include "index/upkeep/update.h"
#include "index/vtab/cursor.h"
#include "index/vtab/declare.h"
#include "index/vtab/plan.h"

static int disconnect_index(sqlite3_vtab *vtab) {
  kmp_index *index = (kmp_index *)vtab;
  kmp_forget_statements(index);
  sqlite3_finalize(index->schema_probe);
  kmp_forget_table(index);
  kmp_free_index_arguments(index);
  sqlite3_free(index->declared_key);
  sqlite3_free(index->declared_collation);
  sqlite3_free(index->declared_layout);
  sqlite3_free(index);
  return SQLITE_OK;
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
      kmp_declare_index(&job, index, is_new) && (!is_new || kmp_rebuild_index(&job, index, true))) {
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
  kmp_forget_statements(index);
  return kmp_drop_objects(&job, index) ? disconnect_index(vtab) : kmp_vtab_result(&job, vtab);
}

static int rename_index(sqlite3_vtab *vtab, const char *name) {
  kmp_index *index = (kmp_index *)vtab;
  kmp_job job;
  kmp_start_job(&job, index->binding);
  /* The index's old name is about to go, so a hidden column's name stands in for it. */
  if (kmp_has_visible_column(index, name) || kmp_is_hidden_name(name, "kmp_pattern"))
    kmp_refuse(&job, "an index cannot have the name of one of its columns");
  else if (kmp_survey(&job, index))
    kmp_rename_objects(&job, index, name);
  return kmp_vtab_result(&job, vtab);
}

/* The only write that an index takes is an INSERT with a value in the column for commands. */
static int update_index(sqlite3_vtab *vtab, int argc, sqlite3_value **argv, sqlite3_int64 *rowid) {
  enum { FIRST_COLUMN = 2 }; /* the old and the new rowid come before it */
  kmp_index *index = (kmp_index *)vtab;
  kmp_job job;
  kmp_start_job(&job, index->binding);
  *rowid = sqlite3_last_insert_rowid(index->db);
  bool is_insert = argc > 1 && sqlite3_value_type(argv[0]) == SQLITE_NULL;
  int command_column = kmp_visible_columns(index) + KMP_COMMAND_COLUMN;
  kmp_bytes command;
  if (is_insert && kmp_read_bytes(&job, argv[FIRST_COLUMN + command_column], &command))
    kmp_run_command(&job, index, command);
  else
    kmp_refuse(&job, "%s follows its table by itself: write to \"%w\"", index->name,
               index->table_name);
  return kmp_vtab_result(&job, vtab);
}

static bool lacks_parts(const kmp_index *index) {
  return !index->table_problem &&
         (index->format <= 0 || (index->format == KMP_INDEX_FORMAT && !index->has_tables));
}

/* For PRAGMA integrity_check and quick_check. What a migration, a VACUUM or an upgrade leaves is no
 * damage: that index only waits for a 'refresh'. */
static int check_integrity(sqlite3_vtab *vtab, const char *schema, const char *name, int is_quick,
                           char **problem) {
  (void)schema;
  (void)name;
  kmp_index *index = (kmp_index *)vtab;
  kmp_job job;
  kmp_start_job(&job, index->binding);
  if (kmp_survey(&job, index) && !index->scan_reason)
    kmp_check_segments(&job, index, !is_quick);
  else if (job.status == KMP_OK && lacks_parts(index))
    kmp_refuse_damage(&job, index, index->scan_reason);
  if (job.status != KMP_HOST_FAILED || job.host_code != SQLITE_CORRUPT_VTAB)
    return kmp_vtab_result(&job, vtab);
  kmp_take_error(&job, problem);
  return *problem ? SQLITE_OK : SQLITE_NOMEM;
}

/* SQLite 3.44 added xIntegrity to the end of a module. A library that is built with an older header
 * should have it too. */
typedef struct {
  sqlite3_module module;
#if SQLITE_VERSION_NUMBER < 3044000
  int (*xIntegrity)(sqlite3_vtab *, const char *, const char *, int, char **);
#endif
} module_of_version_4;

const sqlite3_module *kmp_index_module(void) {
  static const module_of_version_4 whole = {
#if SQLITE_VERSION_NUMBER < 3044000
    .xIntegrity = check_integrity,
#endif
    .module =
        {
#if SQLITE_VERSION_NUMBER >= 3044000
            .xIntegrity = check_integrity,
#endif
            .iVersion = 4,
            .xCreate = create_index,
            .xConnect = connect_index,
            .xDisconnect = disconnect_index,
            .xDestroy = destroy_index,
            .xRename = rename_index,
            .xUpdate = update_index,
            .xShadowName = kmp_is_shadow_name,
            .xBestIndex = kmp_plan_index_search,
            .xOpen = kmp_index_open,
            .xClose = kmp_index_close,
            .xFilter = kmp_index_filter,
            .xNext = kmp_index_next,
            .xEof = kmp_index_is_past,
            .xColumn = kmp_index_column,
            .xRowid = kmp_index_rowid,
        }
  };
  return &whole.module;
}
