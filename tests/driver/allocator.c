/* SQLite's allocator, made to count and to fail on cue. */
#include "driver.h"

#include <stdint.h>
#include <stdlib.h>

allocator_state allocator = {.until_failure = -1};

static int round_up(int size) {
  return (size + 7) / 8 * 8;
}

static void *resize(void *memory, int size) {
  if (allocator.until_failure == 0) {
    allocator.has_failed = true;
    allocator.until_failure = allocator.keeps_failing ? 0 : -1;
    return NULL;
  }
  allocator.until_failure -= allocator.until_failure > 0;
  allocator.watched += size == round_up(allocator.watched_size);
  int64_t *block = realloc(memory ? (int64_t *)memory - 1 : NULL, sizeof *block + (size_t)size);
  if (!block)
    abort();
  allocator.outstanding += !memory;
  *block = size;
  return block + 1;
}

static void *allocate(int size) {
  return resize(NULL, size);
}

static void release(void *memory) {
  allocator.outstanding--;
  free((int64_t *)memory - 1);
}

static int size_of(void *memory) {
  return (int)((int64_t *)memory)[-1];
}

static int start(void *unused) {
  (void)unused;
  return SQLITE_OK;
}

void install_allocator(void) {
  sqlite3_mem_methods methods = {allocate, release, resize, size_of, round_up, start, NULL, NULL};
  if (sqlite3_config(SQLITE_CONFIG_MALLOC, &methods) != SQLITE_OK ||
      sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0) != SQLITE_OK)
    give_up("cannot replace the allocator", "");
}
