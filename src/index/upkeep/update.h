/* Building an index, catching up with its pending rows, and checking it. */
#ifndef KMP_INDEX_UPDATE_H
#define KMP_INDEX_UPDATE_H

#include "index/sql.h"

enum {
  /* The weight of a pending row is the size of its texts and this, for the look-up of the row. It
   * measures what the row adds to every search. */
  KMP_ROW_WEIGHT = 256,
  /* A segment is written again when its pending rows weigh this much, and a share of its size.
   * With less, writes would pay for it more often. With more, searches would read more rows. */
  KMP_DUE_WEIGHT = 64 << 10
};

/* Builds the index from nothing, and makes its tables and triggers where they are missing. */
KMP_PRIVATE bool kmp_rebuild_index(kmp_job *job, kmp_index *index, bool is_new);

/* Catches up with all pending rows and frees the room of deleted ones, or rebuilds an index that
 * cannot be trusted. */
KMP_PRIVATE bool kmp_refresh_index(kmp_job *job, kmp_index *index);

/* Catches up in the segment that holds `key`, if its pending rows weigh enough. That key's row
 * has just been written, and has `size` bytes. */
KMP_PRIVATE bool kmp_catch_up_if_due(kmp_job *job, kmp_index *index, sqlite3_value *key,
                                     int64_t size);

/* ---- check.c looks for damage. It writes nothing, and fails with SQLITE_CORRUPT_VTAB. ---- */

/* Checks that the segments cover all keys and have the right checksums. If it `reads_table`, it
 * also sees that no row could be missed. The index must have been surveyed. */
KMP_PRIVATE bool kmp_check_segments(kmp_job *job, kmp_index *index, bool reads_table);

/* The command 'integrity-check'. */
KMP_PRIVATE bool kmp_check_index(kmp_job *job, kmp_index *index);

#endif
