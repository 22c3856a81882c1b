/* Gives a connection all of kmp's functions, or none. */
#ifndef KMP_FUNCTIONS_INSTALL_H
#define KMP_FUNCTIONS_INSTALL_H

#include "host/connection.h"

/* The caller has called kmp_enter_host, and this arranges the matching kmp_leave_host. Returns
 * SQLite's code. If that is SQLITE_BUSY, `taken` is the name of a function that is there already
 * and cannot be replaced. */
KMP_PRIVATE int kmp_install(sqlite3 *db, const struct kmp_kernel *kernel, const char **taken);

/* Registers the connection's `like`, which only kmp_enable_like asks for. Loading kmp again leaves
 * it as it is. Returns SQLite's code. */
KMP_PRIVATE int kmp_install_like(kmp_connection *connection, const kmp_function *like);

#endif
