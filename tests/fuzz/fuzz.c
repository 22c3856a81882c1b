/* The target for libFuzzer: it compares kmp with the oracle on the input that some bytes describe.
 * The environment variable FUZZ_KIND names the kind of input; tests/kit/kit.c lists the kinds. */
#include "../kit/kit.h"
#include "kmp.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  sqlite3 *db = NULL;
  if (sqlite3_open(":memory:", &db) || sqlite3_kmp_init(db, NULL, NULL) ||
      sqlite3_kit_init(db, NULL, NULL))
    abort();
  const char *kind = getenv("FUZZ_KIND");
  char *report = check_input(db, kind ? kind : "pattern", bytes, size);
  if (report) {
    (void)fprintf(stderr, "%s\n", report);
    abort();
  }
  return sqlite3_close(db);
}
