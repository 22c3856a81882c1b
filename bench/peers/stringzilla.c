/* StringZilla's best kernel for the CPU that compiles this, and its AVX2 kernel. */
#include "peer.h"

#include <stringzilla/find.h>

SQLITE_EXTENSION_INIT1

DEFINE_SEARCHES(stringzilla, sz_find(text.bytes, text.size, pattern.bytes, pattern.size))

#if SZ_USE_HASWELL
DEFINE_SEARCHES(stringzilla_avx2,
                sz_find_haswell(text.bytes, text.size, pattern.bytes, pattern.size))
#endif

int sqlite3_extension_init(sqlite3 *db, UNUSED char **error, const sqlite3_api_routines *api) {
  SQLITE_EXTENSION_INIT2(api)
#if SZ_USE_HASWELL
  if (ADD_SEARCHES(db, stringzilla_avx2))
    return SQLITE_ERROR;
#endif
  return ADD_SEARCHES(db, stringzilla);
}
