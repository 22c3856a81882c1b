/* SQLite's API, reached through the table that the host passes when it loads the library. */
#ifndef KMP_HOST_SQLITE_H
#define KMP_HOST_SQLITE_H

#include <sqlite3ext.h>

#if SQLITE_VERSION_NUMBER < 3031000
#error "kmp needs the headers of SQLite 3.31.0 or later"
#endif

/* Hidden, so that the pointer is this library's own and is reached without a look-up. */
#pragma GCC visibility push(hidden)
SQLITE_EXTENSION_INIT3
#pragma GCC visibility pop

#endif
