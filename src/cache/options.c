/* Stores options as auxdata. */
#include "cache/options.h"

KMP_PRIVATE char kmp_option_addresses[1 << KMP_OPTION_COUNT];

bool kmp_read_and_keep_options(kmp_job *job, sqlite3_context *context, int index,
                               sqlite3_value **argv, unsigned *options) {
  if (!kmp_read_options(job, argv[index], options))
    return false;
  KMP_ASSERT(*options < sizeof kmp_option_addresses);
  if (kmp_count_auxdata_miss(kmp_cache_of(job)))
    sqlite3_set_auxdata(context, index, &kmp_option_addresses[*options], NULL);
  return true;
}
