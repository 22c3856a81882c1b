/* SQL functions for what only C can arrange or see.
 *
 *   guarded(value, 'start' | 'end')   the value as a BLOB with an unreadable page on that side
 *   repeat(value, count)              that many copies, of the same type
 *   memory_used(), memory_peak()      SQLite's heap; reading the peak resets it
 *   limit_length(bytes)               sets SQLITE_LIMIT_LENGTH
 *   defensive()                       turns SQLITE_DBCONFIG_DEFENSIVE on
 *   interrupted(value)                the value, after calling sqlite3_interrupt
 */
#define _DEFAULT_SOURCE
#include "kit.h"

#ifdef _WIN32
#include <windows.h>

static uint8_t *reserve_pages(size_t size) {
  return VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_NOACCESS);
}

static void open_pages(uint8_t *pages, size_t size) {
  VirtualAlloc(pages, size, MEM_COMMIT, PAGE_READWRITE);
}
#else
#include <sys/mman.h>

static uint8_t *reserve_pages(size_t size) {
  return mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

static void open_pages(uint8_t *pages, size_t size) {
  mprotect(pages, size, PROT_READ | PROT_WRITE);
}
#endif

/* Readable pages between two unreadable stretches. The calls take turns among a few such rooms, so
 * a value stays valid until that many more have been guarded. */
static uint8_t *next_guarded_room(size_t room) {
  enum { SLOTS = 8 };
  static uint8_t *mapping;
  static size_t calls;
  if (!mapping) {
    mapping = reserve_pages((2 * SLOTS + 1) * room);
    for (size_t slot = 0; slot < SLOTS; slot++)
      open_pages(mapping + (2 * slot + 1) * room, room);
  }
  return mapping + (2 * (calls++ % SLOTS) + 1) * room;
}

static void guarded(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  size_t room = 1 << 16; /* whole pages on every system */
  size_t size = (size_t)sqlite3_value_bytes(argv[0]);
  if (size > room) {
    sqlite3_result_error_toobig(context);
    return;
  }
  bool at_end = strcmp((const char *)sqlite3_value_text(argv[1]), "end") == 0;
  uint8_t *place = next_guarded_room(room) + (at_end ? room - size : 0);
  if (size > 0)
    memcpy(place, sqlite3_value_blob(argv[0]), size);
  sqlite3_result_blob(context, place, (int)size, SQLITE_STATIC);
}

static void repeat(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  bool is_blob = sqlite3_value_type(argv[0]) == SQLITE_BLOB;
  const void *unit = is_blob ? sqlite3_value_blob(argv[0]) : sqlite3_value_text(argv[0]);
  size_t done = (size_t)sqlite3_value_bytes(argv[0]);
  size_t size = done * (size_t)sqlite3_value_int64(argv[1]);
  char *copies = sqlite3_malloc64(size + 1);
  if (!copies) {
    sqlite3_result_error_nomem(context);
    return;
  }
  if (size > 0)
    memcpy(copies, unit, done);
  /* Each step doubles what is there. */
  for (; done < size; done *= 2)
    memcpy(copies + done, copies, done < size - done ? done : size - done);
  copies[size] = '\0';
  /* Given no size, SQLite knows that a TEXT ends in NUL, and does not copy it to add one. */
  if (is_blob)
    sqlite3_result_blob64(context, copies, size, sqlite3_free);
  else
    sqlite3_result_text(context, copies, strlen(copies) == size ? -1 : (int)size, sqlite3_free);
}

static void memory_used(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_int64(context, sqlite3_memory_used());
}

static void memory_peak(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_int64(context, sqlite3_memory_highwater(true));
}

static void limit_length(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3_limit(sqlite3_context_db_handle(context), SQLITE_LIMIT_LENGTH,
                sqlite3_value_int(argv[0]));
}

static void defensive(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_db_config(sqlite3_context_db_handle(context), SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
}

static void interrupted(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3_result_value(context, argv[0]);
  sqlite3_interrupt(sqlite3_context_db_handle(context));
}

int register_probes(sqlite3 *db) {
  static const struct {
    const char *name;
    int argc;
    void (*call)(sqlite3_context *, int, sqlite3_value **);
  } probes[] = {{"guarded", 2, guarded},           {"repeat", 2, repeat},
                {"memory_used", 0, memory_used},   {"memory_peak", 0, memory_peak},
                {"limit_length", 1, limit_length}, {"interrupted", 1, interrupted},
                {"defensive", 0, defensive}};
  int result = SQLITE_OK;
  for (size_t i = 0; i < COUNT_OF(probes) && result == SQLITE_OK; i++)
    result = sqlite3_create_function(db, probes[i].name, probes[i].argc, SQLITE_UTF8, NULL,
                                     probes[i].call, NULL, NULL);
  return result;
}
