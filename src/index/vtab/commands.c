/* Finds a command by its name. */
#include "index/vtab/cursor.h"

#include "host/values.h"
#include "index/upkeep/update.h"
#include "index/vtab/plan.h"

bool kmp_run_command(kmp_job *job, kmp_index *index, kmp_bytes command) {
  kmp_connection *connection = index->binding->connection;
  if (connection->is_updating_index)
    return kmp_refuse(job, "a command cannot run inside another");
  connection->is_updating_index = true;
  if (kmp_spells(command, "refresh"))
    kmp_refresh_index(job, index);
  else if (kmp_spells(command, "rebuild"))
    kmp_rebuild_index(job, index, false);
  else if (kmp_spells(command, "integrity-check"))
    kmp_check_index(job, index);
  else
    kmp_refuse(job, "unknown command '%.*s' (commands: refresh, rebuild, integrity-check)",
               kmp_quoted_size(command), command.bytes);
  connection->is_updating_index = false;
  return job->status == KMP_OK;
}

bool kmp_run_reading_command(kmp_job *job, kmp_index *index, sqlite3_value *command) {
  kmp_bytes name;
  return kmp_read_bytes(job, command, &name) && kmp_spells(name, "integrity-check")
             ? kmp_check_index(job, index)
             : kmp_refuse_search_form(job, index);
}
