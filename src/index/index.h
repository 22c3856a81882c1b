/* An index, as one connection has it open.
 *
 * The table is cut, in the order of its key, into blocks of rows, and each block has a signature
 * (grams.h). Some hundreds of blocks are stored together as a segment (segment.h). Triggers note
 * the keys of written rows as pending, until their blocks are read again (update.h). A search reads
 * only the blocks that may match, and the one matcher decides (search.h). */
#ifndef KMP_INDEX_INDEX_H
#define KMP_INDEX_INDEX_H

#include "base/buffer.h"
#include "host/errors.h"

enum { KMP_INDEX_FORMAT = 1 };

/* The user's table, as it was when last looked at. Strings are from sqlite3_mprintf. */
typedef struct {
  char *key;
  char *collation;      /* of the primary key */
  const char *affinity; /* of the key, as a type */
  const char *rowid;    /* a name for it that no column has taken; NULL without one */
  bool is_key_rowid, has_rowid;
  bool sorts_as_declared;   /* the key's column has that collation too */
  char *declarations;       /* of the key and the indexed columns */
  char *plain_declarations; /* the same without collations */
} kmp_table;

enum { KMP_STATEMENT_KINDS = 64 };

typedef struct kmp_index {
  sqlite3_vtab base;
  const kmp_binding *binding;
  sqlite3 *db;
  char *schema, *name;

  /* From the arguments. */
  char *table_name;
  char **columns;
  size_t column_count;
  bool is_manual;

  /* As declared to SQLite: the key, the other indexed columns, and then three hidden ones. */
  char *declared_key, *declared_collation;
  size_t key_column; /* among the indexed, or column_count */
  bool declares_order;

  kmp_table table;
  uint8_t bom[2];        /* of the database's encoding; zero for UTF-8 */
  char *lost;            /* NULL, or why nothing can be searched */
  const char *misshapen; /* NULL, or what in the schema makes searches scan */
  const char *scans;     /* NULL, or why they do: that, or something in the index's own rows */
  bool has_tables;       /* its own are as they should be */
  int64_t format;
  bool has_logged;

  /* Prepared statements that nobody is using. They are good for one generation of the schema. */
  sqlite3_stmt *idle[KMP_STATEMENT_KINDS];
  sqlite3_stmt *watchman;
  unsigned generation;
  bool is_surveyed;
} kmp_index;

KMP_INLINE int kmp_visible_columns(const kmp_index *index) {
  return (int)index->column_count + (index->key_column == index->column_count);
}

KMP_PRIVATE const sqlite3_module *kmp_index_module(void);

#endif
