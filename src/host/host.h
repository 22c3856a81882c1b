/* The SQLite that kmp runs in. */
#ifndef KMP_HOST_HOST_H
#define KMP_HOST_HOST_H

#include "host/connection.h"

/* Ties the library to the SQLite whose routines these are. */
KMP_PRIVATE void kmp_adopt_host(const sqlite3_api_routines *api);

#endif
