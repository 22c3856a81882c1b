/* Gives kmp to every connection. SQLite calls this when it starts, as its SQLITE_EXTRA_INIT. */
#include "kmp.h"

int kmp_register(const char *unused);

int kmp_register(const char *unused) {
  (void)unused;
  return sqlite3_auto_extension((void (*)(void))sqlite3_kmp_init);
}
