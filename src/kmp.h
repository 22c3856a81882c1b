/* kmp: linear-time search and rewriting of text for SQLite.
 *
 * To give every new connection of an application the kmp_ functions:
 *
 *   sqlite3_auto_extension((void (*)(void))sqlite3_kmp_init);
 */
#ifndef KMP_H
#define KMP_H

#include <sqlite3.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Registers the functions on `db` and returns SQLITE_OK or an error code. On an error `*error`,
 * unless `error` is NULL, may get a message to release with sqlite3_free(). `api` is what SQLite
 * passes to an extension; with the amalgamation linked in, it may be NULL. */
int sqlite3_kmp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
