/* The arguments of CREATE VIRTUAL TABLE … USING kmp_index(table, column… [, refresh=manual]). */
#ifndef KMP_INDEX_ARGUMENTS_H
#define KMP_INDEX_ARGUMENTS_H

#include "index/index.h"

/* Takes the arguments of xCreate or xConnect. An unknown setting is refused only for a new index,
 * because a later release may have made an existing one. */
KMP_PRIVATE bool kmp_read_index_arguments(kmp_job *job, kmp_index *index, int argc,
                                          const char *const *argv, bool is_new);
KMP_PRIVATE void kmp_free_index_arguments(kmp_index *index);

#endif
