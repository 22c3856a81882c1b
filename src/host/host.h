/* The SQLite that kmp runs in. A loaded library can call only one at a time. */
#ifndef KMP_HOST_HOST_H
#define KMP_HOST_HOST_H

#include "host/connection.h"

/* Ties the library to the SQLite with these routines until the matching kmp_leave_host. False if
 * it is still tied to another. */
KMP_PRIVATE bool kmp_enter_host(const sqlite3_api_routines *api);
KMP_PRIVATE void kmp_leave_host(void);

/* Keeps the library in memory whatever SQLite does with it. */
KMP_PRIVATE void kmp_pin_library(void);

#endif
