/* kmp_version and kmp_info. */
#include "config.h"

#include "cache/cache.h"
#include "functions/functions.h"
#include "keywords/list.h"
#include "string/structure.h"
#include "text/unicode.h"

static void sql_version(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_text(context, KMP_VERSION, -1, SQLITE_STATIC);
}

static void sql_info(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  const kmp_binding *binding = sqlite3_user_data(context);
  sqlite3_str *json = sqlite3_str_new(NULL);
  sqlite3_str_appendf(json, "{\"version\":\"%s\",\"kernel\":\"%s\",\"kernels\":[", KMP_VERSION,
                      binding->connection->kernel->name);
  for (size_t i = 0; kmp_kernel_at(i); i++)
    sqlite3_str_appendf(json, "%s\"%s\"", i > 0 ? "," : "", kmp_kernel_at(i)->name);
  sqlite3_str_appendf(json,
                      "],\"unicode\":\"%s\",\"limits\":{\"keywords\":%d,\"keyword_bytes\":%d,"
                      "\"count_aba_length\":%d,\"cache_patterns\":%d,\"cache_bytes\":%d}}",
                      kmp_unicode_version(), KMP_MAX_KEYWORDS, KMP_MAX_KEYWORD_BYTES,
                      KMP_MAX_ABA_UNITS, KMP_CACHE_ENTRIES, KMP_CACHE_BYTES);
  char *text = sqlite3_str_finish(json);
  if (text)
    sqlite3_result_text(context, text, -1, sqlite3_free);
  else
    sqlite3_result_error_nomem(context);
}

const kmp_function *kmp_info_functions(void) {
  static const kmp_function functions[] = {
      {"kmp_version", 0, 0, 0, 0, .call = sql_version},
      {"kmp_info", 0, 0, 0, KMP_NOT_DETERMINISTIC, .call = sql_info},
      {0}};
  return functions;
}
