/* The arguments of CREATE VIRTUAL TABLE … USING kmp_index(table, column… [, refresh=manual]). */
#ifndef KMP_INDEX_ARGUMENTS_H
#define KMP_INDEX_ARGUMENTS_H

#include "index/index.h"

/* Takes what xCreate is given. An index that exists may have settings that this release lacks. */
KMP_PRIVATE bool kmp_read_index_arguments(kmp_job *job, kmp_index *index, int argc,
                                          const char *const *argv, bool is_new);
KMP_PRIVATE void kmp_free_index_arguments(kmp_index *index);

#endif
