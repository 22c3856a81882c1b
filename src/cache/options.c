/* Stores options as auxdata. */
#include "cache/options.h"

bool kmp_read_and_keep_options(kmp_job *job, sqlite3_context *context, int index,
                               sqlite3_value **argv, unsigned *options) {
  if (!kmp_read_options(job, argv[index], options))
    return false;
  if (kmp_count_auxdata_miss(kmp_cache_of(job)))
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): nothing reads through the pointer */
    sqlite3_set_auxdata(context, index, (void *)((uintptr_t)*options + 1), NULL);
  return true;
}
