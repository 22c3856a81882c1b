#include "index/arguments.h"

#include "index/sql.h"

#define INDEX_USAGE "write USING kmp_index(table, column, ... [, refresh=manual])"

static bool is_quoted(const char *argument) {
  return *argument && strchr("\"'`[", *argument);
}

/* For sqlite3_free. */
static char *read_name(kmp_job *job, const char *argument) {
  char *name = kmp_made(job, sqlite3_mprintf("%s", argument));
  const char *rest = argument + strcspn(argument, " \t\r\n.(");
  if (name && is_quoted(argument)) {
    char closer = *argument == '[' ? ']' : *argument;
    char *out = name;
    for (rest = argument + 1; *rest && (*rest != closer || (closer != ']' && rest[1] == closer));
         rest++) {
      rest += *rest == closer;
      *out++ = *rest;
    }
    *out = '\0';
    rest += *rest != '\0';
  }
  if (*rest)
    kmp_refuse(job, "%s is not one name, without a schema or a type: " INDEX_USAGE, argument);
  return name;
}

/* Compares it without its spaces and quotes. */
static bool is_setting(const char *argument, const char *setting) {
  for (; *argument; argument++) {
    if (!strchr(" \t\r\n'\"", *argument) &&
        (!*setting || sqlite3_strnicmp(argument, setting++, 1) != 0))
      return false;
  }
  return !*setting;
}

static void read_argument(kmp_job *job, kmp_index *index, const char *argument, bool is_new) {
  if (!is_quoted(argument) && strchr(argument, '=')) {
    index->is_manual |= is_setting(argument, "refresh=manual");
    if (is_new && !is_setting(argument, "refresh=manual") && !is_setting(argument, "refresh=auto"))
      kmp_refuse(job, "unknown setting %s: " INDEX_USAGE, argument);
    return;
  }
  char *name = read_name(job, argument);
  for (size_t i = 0; name && i < index->column_count; i++) {
    if (sqlite3_stricmp(name, index->columns[i]) == 0)
      kmp_refuse(job, "the column \"%w\" is named twice", name);
  }
  index->columns[index->column_count++] = name;
}

bool kmp_read_index_arguments(kmp_job *job, kmp_index *index, int argc, const char *const *argv,
                              bool is_new) {
  enum { SCHEMA = 1, NAME, TABLE, FIRST_COLUMN };
  index->schema = kmp_made(job, sqlite3_mprintf("%s", argv[SCHEMA]));
  index->name = kmp_made(job, sqlite3_mprintf("%s", argv[NAME]));
  index->columns = kmp_allocate(job, (size_t)argc, sizeof(char *));
  index->table_name = argc > TABLE ? read_name(job, argv[TABLE]) : NULL;
  for (int i = FIRST_COLUMN; i < argc && job->status == KMP_OK; i++)
    read_argument(job, index, argv[i], is_new);
  if (index->column_count == 0)
    kmp_refuse(job, "a table and a column are needed: " INDEX_USAGE);
  return job->status == KMP_OK;
}

void kmp_free_index_arguments(kmp_index *index) {
  for (size_t i = 0; i < index->column_count; i++)
    sqlite3_free(index->columns[i]);
  kmp_free(index->columns);
  sqlite3_free(index->table_name);
  sqlite3_free(index->name);
  sqlite3_free(index->schema);
}
