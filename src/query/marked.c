/* Reads and writes marked texts. Anyone may paste one, so nothing in it is taken on trust. */
#include "query/marked.h"

/* The flags of a term. Its kind takes the lowest two bits, and what it forgives the highest. */
enum {
  IS_PHRASE = 4,
  IS_CLOSED = 8,
  IS_ADDED = 16,
  IS_VARIANT = 32,
  JOINS_GROUP = 64,
  FORGIVES_SHIFT = 7
};

/* Takes a number of up to nine digits, and the byte that ends it, off `rest`. */
static bool take_number(kmp_bytes *rest, uint8_t ending, size_t *number) {
  size_t at = 0;
  for (*number = 0; at < 9 && at < rest->size && rest->bytes[at] - (unsigned)'0' < 10; at++)
    *number = *number * 10 + rest->bytes[at] - '0';
  if (at == 0 || at == rest->size || rest->bytes[at] != ending)
    return false;
  *rest = kmp_slice(*rest, at + 1, rest->size);
  return true;
}

/* Takes a record off `rest`. It is false, and leaves `rest` as it is, if no whole one is there. */
static bool take_record(kmp_job *job, kmp_bytes *rest, kmp_record *record) {
  if (rest->size == 0 || !kmp_tick(job, 16))
    return false;
  record->kind = rest->bytes[0];
  kmp_bytes after = kmp_slice(*rest, 1, rest->size);
  size_t size = 0;
  if (!take_number(&after, ',', &record->first) || !take_number(&after, ',', &record->second) ||
      !take_number(&after, ':', &size) || size > after.size)
    return false;
  record->text = kmp_slice(after, 0, size);
  *rest = kmp_slice(after, size, after.size);
  return true;
}

static kmp_bytes after_mark(kmp_bytes marked) {
  return kmp_slice(marked, strlen(KMP_MARK), marked.size);
}

static bool is_synonym_record(const kmp_record *record) {
  return record->kind == KMP_SYNONYM || record->kind == KMP_REPLACEMENT;
}

kmp_outline kmp_outline_of(kmp_job *job, kmp_bytes text) {
  kmp_outline unmarked = {.typed = text};
  if (!kmp_has_prefix(text, KMP_MARK))
    return unmarked;
  kmp_outline marked = {.is_marked = true, .typed = KMP_NO_BYTES};
  kmp_bytes rest = after_mark(text);
  for (kmp_record record; take_record(job, &rest, &record);) {
    marked.synonyms += is_synonym_record(&record) && marked.synonyms < KMP_MOST_SYNONYMS;
    if (record.kind == KMP_TYPED_TEXT)
      marked.typed = record.text;
  }
  return rest.size == 0 ? marked : unmarked;
}

static void add_marked_term(kmp_query_builder *builder, const kmp_record *record, uint16_t column) {
  size_t flags = record->first;
  kmp_query_term term = {.column = column,
                         .kind = (uint8_t)(flags % 4 % 3),
                         .forgives = (uint8_t)(flags >> FORGIVES_SHIFT),
                         .is_phrase = flags & IS_PHRASE,
                         .is_closed = flags & IS_CLOSED,
                         .is_added = flags & IS_ADDED,
                         .is_variant = flags & IS_VARIANT};
  if (term.kind == KMP_WANTED || !(builder->options & KMP_QUESTION))
    kmp_add_term(builder, record->text, term, flags & JOINS_GROUP);
}

void kmp_add_marked(kmp_query_builder *builder, kmp_bytes marked) {
  builder->typed = kmp_outline_of(builder->job, marked).typed;
  kmp_bytes rest = after_mark(marked);
  uint16_t column = 0;
  for (kmp_record record; take_record(builder->job, &rest, &record);) {
    /* Each word in its span gets a copy of a synonym, so both must be short. */
    if (is_synonym_record(&record) && record.text.size <= KMP_LONGEST_SYNONYM &&
        record.second - record.first <= KMP_LONGEST_SYNONYM &&
        builder->synonyms.size < KMP_MOST_SYNONYMS * sizeof record)
      kmp_buffer_append(builder->job, &builder->synonyms, &record, sizeof record);
    if (record.kind == KMP_ONE_TERM)
      add_marked_term(builder, &record, column);
    /* An index goes by the name, since another index may have written the number. */
    column = record.kind != KMP_COLUMN ? 0
             : builder->columns        ? kmp_column_named(builder->columns, record.text)
                                       : (uint16_t)record.first;
  }
}

void kmp_write_mark(kmp_job *job, kmp_buffer *out) {
  out->size = 0;
  kmp_buffer_append(job, out, KMP_MARK, strlen(KMP_MARK));
}

static void write_number(kmp_job *job, kmp_buffer *out, size_t number, uint8_t ending) {
  uint8_t digits[24];
  size_t at = sizeof digits;
  digits[--at] = ending;
  do
    digits[--at] = (uint8_t)('0' + number % 10);
  while (number /= 10);
  kmp_buffer_append(job, out, digits + at, sizeof digits - at);
}

void kmp_write_record(kmp_job *job, kmp_buffer *out, kmp_record record) {
  if (record.text.size > KMP_MAX_KEYWORD_BYTES)
    kmp_fail(job, KMP_LIST_TOO_BIG);
  kmp_buffer_append(job, out, &record.kind, 1);
  write_number(job, out, record.first, ',');
  write_number(job, out, record.second, ',');
  write_number(job, out, record.text.size, ':');
  if (job->status == KMP_OK)
    kmp_buffer_append(job, out, record.text.bytes, record.text.size);
}

void kmp_write_term(kmp_job *job, kmp_buffer *out, const kmp_query *query, size_t term,
                    const kmp_column_names *columns) {
  kmp_query_term own = query->terms[term];
  if (own.column) {
    const char *name = columns->names[own.column - 1];
    kmp_write_record(
        job, out, (kmp_record){KMP_COLUMN, own.column, 0, {(const uint8_t *)name, strlen(name)}});
  }
  bool joins_group = term > 0 && query->terms[term - 1].group == own.group;
  size_t flags = own.kind | (own.is_phrase ? IS_PHRASE : 0U) | (own.is_closed ? IS_CLOSED : 0U) |
                 (own.is_added ? IS_ADDED : 0U) | (own.is_variant ? IS_VARIANT : 0U) |
                 (joins_group ? JOINS_GROUP : 0U) | (size_t)own.forgives << FORGIVES_SHIFT;
  kmp_write_record(job, out, (kmp_record){KMP_ONE_TERM, flags, 0, kmp_term_as_typed(query, term)});
}
