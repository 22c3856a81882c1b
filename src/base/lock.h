/* A lock for the little that connections share, held for a few instructions. SQLite's own will not
 * do: two copies of SQLite may be loading kmp at once. */
#ifndef KMP_BASE_LOCK_H
#define KMP_BASE_LOCK_H

#include "base/compiler.h"

#include <stdatomic.h>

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
