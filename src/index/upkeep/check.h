/* Looks for damage in an index. These write nothing, and fail with SQLITE_CORRUPT_VTAB. */
#ifndef KMP_INDEX_CHECK_H
#define KMP_INDEX_CHECK_H

#include "index/sql.h"

/* Checks that the segments cover all keys and have the right checksums. If it `reads_table`, it
 * also sees that no row could be missed. The index must have been surveyed. */
KMP_PRIVATE bool kmp_check_segments(kmp_job *job, kmp_index *index, bool reads_table);

/* The command 'integrity-check'. */
KMP_PRIVATE bool kmp_check_index(kmp_job *job, kmp_index *index);

#endif
