/* Building an index, catching up with its pending rows, and checking it, each after a survey. */
#ifndef KMP_INDEX_UPDATE_H
#define KMP_INDEX_UPDATE_H

#include "index/schema.h"

/* A segment is written again when its pending rows weigh this much. Less would make writes pay
 * more often for the whole segment; more would make every search read more rows. */
enum { KMP_DUE_WEIGHT = 64 << 10 };

KMP_PRIVATE bool kmp_rebuild_index(kmp_job *job, kmp_index *index, bool is_new);
KMP_PRIVATE bool kmp_refresh_index(kmp_job *job, kmp_index *index);
/* Catches up in the segment that holds `key`, if that is due. */
KMP_PRIVATE bool kmp_tend_index(kmp_job *job, kmp_index *index, sqlite3_value *key);
KMP_PRIVATE bool kmp_check_index(kmp_job *job, kmp_index *index);

#endif
