/* The SQLite that kmp runs in. Its API is reached through the table that it passes when it loads
 * the library, so a loaded library can call only one SQLite at a time. */
#ifndef KMP_HOST_SQLITE_H
#define KMP_HOST_SQLITE_H

#include "base/compiler.h"

#include <sqlite3ext.h>
#include <stdatomic.h>

#if SQLITE_VERSION_NUMBER < 3031000
#error "kmp needs the headers of SQLite 3.31.0 or later"
#endif

/* Hidden, so that the pointer is this library's own and is reached without a look-up. */
#pragma GCC visibility push(hidden)
SQLITE_EXTENSION_INIT3
#pragma GCC visibility pop

/* Ties the library to the SQLite with these routines until the matching kmp_leave_host. False if
 * it is still tied to another. */
KMP_PRIVATE bool kmp_enter_host(const sqlite3_api_routines *api);
KMP_PRIVATE void kmp_leave_host(void);

/* Keeps the library in memory whatever SQLite does with it. */
KMP_PRIVATE void kmp_pin_library(void);

/* A lock for the little that connections share, held for a few instructions. SQLite's own will not
 * do: two copies of SQLite may be loading kmp at once. */
typedef atomic_flag kmp_lock;
#define KMP_UNLOCKED ATOMIC_FLAG_INIT

KMP_INLINE void kmp_acquire(kmp_lock *lock) {
  while (atomic_flag_test_and_set_explicit(lock, memory_order_acquire))
    continue;
}

KMP_INLINE void kmp_unlock(kmp_lock *lock) {
  atomic_flag_clear_explicit(lock, memory_order_release);
}

#endif
