/* Reads the names and the setting in the arguments of CREATE VIRTUAL TABLE. */
#include "index/vtab/declare.h"

#include "index/upkeep/survey.h"

#define INDEX_USAGE "write USING kmp_index(table, column, ... [, refresh=manual])"

static bool is_quoted(const char *argument) {
  return *argument && strchr("\"'`[", *argument);
}

/* Copies a quoted name to `out` without its quotes, and returns what follows it. A doubled quote
 * inside it stands for one. */
static const char *unquote(const char *argument, char *out) {
  char closer = *argument == '[' ? ']' : *argument;
  const char *at = argument + 1;
  for (; *at; at++) {
    if (*at == closer && (closer == ']' || at[1] != closer))
      break;
    if (*at == closer)
      at++;
    *out++ = *at;
  }
  *out = '\0';
  return *at ? at + 1 : at;
}

/* Returns the name that an argument spells, for sqlite3_free. */
static char *read_name(kmp_job *job, const char *argument) {
  char *name = kmp_copy_text(job, argument);
  const char *rest = name && is_quoted(argument) ? unquote(argument, name)
                                                 : argument + strcspn(argument, " \t\r\n.(");
  if (*rest)
    kmp_refuse(job, "%s is not one name, without a schema or a type: " INDEX_USAGE, argument);
  return name;
}

/* Whether the argument, without its spaces and quotes, is this setting. */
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
  if (name && kmp_place_of_column(index, name) < index->column_count)
    kmp_refuse(job, "the column \"%w\" is named twice", name);
  index->columns[index->column_count++] = name;
}

bool kmp_read_index_arguments(kmp_job *job, kmp_index *index, int argc, const char *const *argv,
                              bool is_new) {
  enum { SCHEMA = 1, NAME, TABLE, FIRST_COLUMN };
  index->schema = kmp_copy_text(job, argv[SCHEMA]);
  index->name = kmp_copy_text(job, argv[NAME]);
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
