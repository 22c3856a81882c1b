/* kmp_set and kmp_except, which make keyword lists, and kmp_add_synonyms, which reads one. */
#include "cache/loan.h"
#include "cache/set_patterns.h"
#include "functions/functions.h"
#include "host/values.h"
#include "query/synonyms.h"

static void add_row(kmp_job *job, kmp_list *list, int argc, sqlite3_value **argv) {
  kmp_text keyword;
  if (!kmp_read_text(job, argv[0], &keyword))
    return;
  kmp_bytes replacement = KMP_NO_BYTES;
  uint8_t traits = keyword.is_blob ? KMP_KEYWORD_IS_BLOB : 0;
  if (argc > 1 && kmp_read_bytes(job, argv[1], &replacement))
    traits |= KMP_KEYWORD_HAS_REPLACEMENT;
  kmp_list_add(job, list, keyword.data, replacement, traits);
}

/* The aggregate's list, which this creates if need be. NULL on failure. */
static kmp_list *gathered_list(kmp_job *job, sqlite3_context *context) {
  kmp_list **list = sqlite3_aggregate_context(context, sizeof(kmp_list *));
  if (!list) {
    kmp_fail(job, KMP_NO_MEMORY);
    return NULL;
  }
  if (!*list)
    *list = kmp_new_list(job);
  return *list;
}

static void sql_set_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_list *list = gathered_list(&job, context);
  if (list)
    add_row(&job, list, argc, argv);
  kmp_end_job(context, &job);
}

static void sql_set_final(sqlite3_context *context) {
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_list *list = gathered_list(&job, context);
  if (list)
    kmp_result_set(context, kmp_set_of_list(&job, list));
  kmp_end_job(context, &job);
}

static void sql_except(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_set *base = kmp_argument_as_set(&job, context, argv, 0, "the keyword list");
  kmp_set *allowed =
      base ? kmp_argument_as_set(&job, context, argv, 1, "the list of allowed phrases") : NULL;
  if (allowed)
    kmp_result_set(context, kmp_set_except(&job, base, allowed));
  kmp_release_set(base);
  kmp_release_set(allowed);
  kmp_end_job(context, &job);
}

static void sql_add_synonyms(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  kmp_job job;
  kmp_start_job(&job, sqlite3_user_data(context));
  kmp_loan loan;
  kmp_bytes query;
  kmp_buffer out = {0};
  sqlite3_value *list = argv[KMP_PATTERN_ARGUMENT];
  if (kmp_begin_loan(&job, &loan, context, list) && kmp_read_bytes(&job, argv[0], &query) &&
      (loan.pattern ||
       kmp_look_up_pattern(&job, &loan, context, list, KMP_AS_LIST | KMP_AS_SYNONYMS, 0)) &&
      kmp_write_synonyms(&job, loan.pattern,
                         kmp_borrow_folder(&job, kmp_fold_for(KMP_SYNONYM_FOLDS)), query, &out))
    kmp_result_text(context, (kmp_text){kmp_buffer_bytes(&out), false});
  kmp_buffer_free(&out);
  kmp_end_loan(&job, &loan, context);
  kmp_end_job(context, &job);
}

const kmp_function *kmp_list_functions(void) {
  static const kmp_function functions[] = {
      {"kmp_set", 1, 2, 0, 0, .step = sql_set_step, .final = sql_set_final},
      {"kmp_except", 2, 2, 0, 0, .call = sql_except},
      {"kmp_add_synonyms", 2, 2, 0, KMP_TAKES_LIST, .call = sql_add_synonyms},
      {0}};
  return functions;
}
