/* What an index needs to know about the user's table. */
#ifndef KMP_INDEX_TABLE_H
#define KMP_INDEX_TABLE_H

#include "index/statements.h"

/* Fills `table` and `bom` in the index. A table that cannot be indexed does not fail the job, but
 * sets `table_problem`: such an index must still open, so that it can be dropped. */
KMP_PRIVATE bool kmp_describe_table(kmp_job *job, kmp_index *index);
KMP_PRIVATE void kmp_forget_table(kmp_index *index);

/* Sets `table_problem` unless it is set already, and returns false. `format` has one %w or %s. */
KMP_PRIVATE bool kmp_note_table_problem(kmp_job *job, kmp_index *index, const char *format,
                                        const char *name);

/* The place of a name among the indexed columns, or their count if it is none of them. */
KMP_PRIVATE size_t kmp_place_of_column(const kmp_index *index, const char *name);

/* Whether a column of this name would clash with a hidden column that every index has. */
KMP_PRIVATE bool kmp_is_hidden_name(const char *column, const char *index_name);

#endif
