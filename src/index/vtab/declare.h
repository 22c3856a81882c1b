/* The columns that an index shows to SQL: its key, the other indexed ones, and hidden ones. */
#ifndef KMP_INDEX_DECLARE_H
#define KMP_INDEX_DECLARE_H

#include "index/index.h"

/* The hidden columns, counted from the first. The arguments of a search go to the first two. The
 * column for commands has the index's own name. */
enum { KMP_PATTERN_COLUMN, KMP_OPTIONS_COLUMN, KMP_COMMAND_COLUMN, KMP_SCORE_COLUMN };

/* kmp_terms comes last, in the place of kmp_score if that is not declared. */
KMP_INLINE bool kmp_is_score_column(const kmp_index *index, int hidden) {
  return hidden == KMP_SCORE_COLUMN && index->declares_score;
}

KMP_INLINE int kmp_visible_columns(const kmp_index *index) {
  bool is_key_indexed = index->key_column < index->column_count;
  return (int)index->column_count + (is_key_indexed ? 0 : 1);
}

/* Whether the table has rowids that can be read. SQLite otherwise tells rows apart by their key. */
KMP_INLINE bool kmp_shows_rowids(const kmp_index *index) {
  return index->table.is_key_rowid || index->table.rowid_name;
}

/* Describes the table, and declares the index's columns. It is for xCreate and xConnect. */
KMP_PRIVATE bool kmp_declare_index(kmp_job *job, kmp_index *index, bool is_new);

/* Whether the key or an indexed column has this name. */
KMP_PRIVATE bool kmp_has_visible_column(const kmp_index *index, const char *name);

/* Refuses if the table no longer has the types and collations that were declared. SQLite would
 * compare and sort the index's columns by the old ones. The index must have been surveyed. */
KMP_PRIVATE bool kmp_require_declared_layout(kmp_job *job, const kmp_index *index);

/* ---- arguments.c reads those of USING kmp_index(table, column… [, refresh=manual]). ---- */

/* Takes the arguments of xCreate or xConnect. An unknown setting is refused only for a new index,
 * because a later release may have made an existing one. */
KMP_PRIVATE bool kmp_read_index_arguments(kmp_job *job, kmp_index *index, int argc,
                                          const char *const *argv, bool is_new);
KMP_PRIVATE void kmp_free_index_arguments(kmp_index *index);

#endif
