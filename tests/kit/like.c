/* The oracle for LIKE after kmp_enable_like. */
#include "kit.h"

int register_like_oracle(sqlite3 *db) {
  (void)db;
  return SQLITE_OK;
}
