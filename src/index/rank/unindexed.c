/* Reads the rows that the segments may not describe. */
#include "index/rank/unindexed.h"

static void visit_and_give_back(kmp_job *job, kmp_index *index, kmp_statement rows,
                                kmp_row_visitor *visit, void *context) {
  while (kmp_step(job, rows.statement))
    visit(context, rows.statement);
  kmp_give_back(index, &rows);
}

/* Under AUTOINCREMENT, the triggers may not yet have noted a row after that of the last block
 * (upkeep/triggers.c). So all those rows are read from the table, which is also quicker than to
 * look each up. This sets `key` to the first of their keys, or leaves it empty if they are all the
 * rows. It is false if there can be none. */
static bool find_appended_rows(kmp_job *job, kmp_index *index, kmp_buffer *key) {
  kmp_segment last = {0};
  bool has_key = index->table.is_key_rowid &&
                 kmp_read_segment(job, index, &last, KMP_NO_BYTES, true) &&
                 kmp_read_block_key(job, index, &last, last.count - 1, key);
  kmp_free_segment(&last);
  if (!has_key || !kmp_is_integer_key(kmp_buffer_bytes(key)))
    return has_key;
  int64_t rowid = kmp_integer_of_key(kmp_buffer_bytes(key));
  return rowid < INT64_MAX && kmp_set_integer_key(job, key, rowid + 1);
}

bool kmp_visit_unindexed_rows(kmp_job *job, kmp_index *index, kmp_row_visitor *visit,
                              void *context) {
  kmp_buffer key = {0};
  bool has_appended = find_appended_rows(job, index, &key);
  kmp_range pending = {.low = KMP_NO_BYTES,
                       .high = has_appended ? kmp_buffer_bytes(&key) : KMP_NO_BYTES};
  kmp_range appended = {.low = pending.high, .high = KMP_NO_BYTES};
  if (!has_appended || key.size > 0)
    visit_and_give_back(job, index, kmp_take_for_range(job, index, KMP_SQL_PENDING_TEXTS, pending),
                        visit, context);
  if (has_appended)
    visit_and_give_back(job, index, kmp_take_for_range(job, index, KMP_SQL_TEXTS, appended), visit,
                        context);
  if (index->table.has_rowid && !index->table.is_key_rowid)
    visit_and_give_back(job, index, kmp_take_statement(job, index, KMP_SQL_NULL_KEY_ROWS), visit,
                        context);
  kmp_buffer_free(&key);
  return job->status == KMP_OK;
}
