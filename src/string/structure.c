/* Derives periods, the table of prefixes and the count of A+B+A parts from the next array. */
#include "string/structure.h"

#include "string/borders.h"

/* A border in bytes is a border in characters only if both of its copies are cut between
 * characters. */
static bool is_whole_border(kmp_text text, size_t prefix, size_t border) {
  return border == 0 ||
         (kmp_is_unit_boundary(text, border) && kmp_is_unit_boundary(text, prefix - border));
}

size_t kmp_shortest_period(kmp_job *job, kmp_text text, bool exact) {
  size_t size = text.data.size;
  kmp_array borders = {0};
  if (size == 0 || !kmp_build_borders(job, &borders, text.data))
    return 0;
  size_t border = *kmp_array_at(&borders, size);
  while (!is_whole_border(text, size, border) && kmp_tick(job, 1))
    border = *kmp_array_at(&borders, border);
  kmp_array_free(&borders);

  size_t period = size - border;
  /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a border is shorter than its text */
  return kmp_count_units(job->kernel, text, 0, exact && size % period != 0 ? size : period);
}

/* Turns the next array of the text's bytes into that of its characters. `units_before` is scratch
 * space. */
static bool count_in_characters(kmp_job *job, kmp_array *borders, kmp_array *units_before,
                                kmp_text text) {
  *kmp_array_at(units_before, 0) = 0;
  for (size_t end = 1; end <= text.data.size; end++) {
    uint32_t *border = kmp_array_at(borders, end);
    if (!is_whole_border(text, end, *border))
      *border = *kmp_array_at(borders, *border);
    *kmp_array_at(units_before, end) =
        *kmp_array_at(units_before, end - 1) + kmp_is_boundary(text.data, end);
    if (!kmp_tick(job, 1))
      return false;
  }
  for (size_t end = 1; end <= text.data.size && kmp_tick(job, 1); end++) {
    if (kmp_is_boundary(text.data, end))
      *kmp_array_at(borders, *kmp_array_at(units_before, end)) =
          *kmp_array_at(units_before, *kmp_array_at(borders, end));
  }
  return job->status == KMP_OK;
}

bool kmp_build_prefixes(kmp_job *job, kmp_prefix_table *table, kmp_text text) {
  size_t size = text.data.size;
  if (size == 0)
    return true;
  size_t count = kmp_count_units(job->kernel, text, 0, size);
  if (!kmp_build_borders(job, &table->longest_border, text.data) ||
      !kmp_array_allocate(job, &table->shortest_border, size + 1) ||
      !kmp_array_allocate(job, &table->nextval, count + 1))
    return false;
  if (count < size &&
      !count_in_characters(job, &table->longest_border, &table->shortest_border, text))
    return false;

  *kmp_array_at(&table->shortest_border, 0) = *kmp_array_at(&table->nextval, 0) = 0;
  for (size_t length = 1; length <= count; length++) {
    uint32_t border = *kmp_array_at(&table->longest_border, length);
    uint32_t inherited = *kmp_array_at(&table->shortest_border, border);
    *kmp_array_at(&table->shortest_border, length) = inherited ? inherited : border;
    /* If the border has grown, this unit equals the one at `next`, and so nextval skips that
     * one. */
    uint32_t next = kmp_textbook_next(table, length);
    *kmp_array_at(&table->nextval, length) =
        border == next ? *kmp_array_at(&table->nextval, next) : next;
    if (!kmp_tick(job, 1))
      return false;
  }
  table->count = count;
  return true;
}

void kmp_free_prefixes(kmp_prefix_table *table) {
  kmp_array_free(&table->longest_border);
  kmp_array_free(&table->shortest_border);
  kmp_array_free(&table->nextval);
  table->count = 0;
}

/* Gives each unit a number, which equal units share. It is the code point, or for an invalid
 * character KMP_INVALID_CODE plus the index of the first one that is equal to it. */
static bool number_units(kmp_job *job, kmp_text text, uint32_t *symbols, uint32_t *starts) {
  const uint8_t *bytes = text.data.bytes;
  for (size_t unit = 0, start = 0; start < text.data.size; unit++) {
    size_t size = text.is_blob ? 1 : kmp_character_end(text.data, start) - start;
    starts[unit] = (uint32_t)start;
    symbols[unit] = text.is_blob ? bytes[start] : kmp_decode(bytes + start, size);
    if (symbols[unit] == KMP_INVALID_CODE) {
      size_t twin = 0;
      for (; twin < unit; twin++) {
        bool same_size = starts[twin + 1] - starts[twin] == size;
        if (same_size && memcmp(bytes + starts[twin], bytes + start, size) == 0)
          break;
        if (!kmp_tick(job, same_size ? size : 1))
          return false;
      }
      symbols[unit] += (uint32_t)twin;
    }
    start += size;
  }
  return true;
}

/* Counts the prefixes of the form A+B+A. The best A is the shortest border that is long enough,
 * since it leaves the most room for B. A prefix has the same best A as its longest border, if that
 * has one, so no chain of borders is walked. */
static uint64_t count_aba_prefixes(const kmp_array *borders, uint32_t *best_a, size_t count,
                                   uint32_t shortest_a) {
  uint64_t found = 0;
  best_a[0] = 0;
  for (size_t length = 1; length <= count; length++) {
    uint32_t border = *kmp_array_at(borders, length);
    uint32_t a = best_a[border];
    if (a == 0 && border >= shortest_a)
      a = border;
    best_a[length] = a;
    found += a > 0 && 2 * (size_t)a < length;
  }
  return found;
}

uint64_t kmp_count_aba_substrings(kmp_job *job, kmp_text text, uint64_t shortest_a) {
  size_t count = kmp_count_units(job->kernel, text, 0, text.data.size);
  if (shortest_a >= count)
    return 0;
  uint64_t found = 0;
  kmp_array borders = {0};
  uint32_t *symbols = kmp_allocate(job, count, sizeof(uint32_t));
  uint32_t *scratch = kmp_allocate(job, count + 1, sizeof(uint32_t));
  if (symbols && scratch && kmp_array_allocate(job, &borders, count + 1) &&
      number_units(job, text, symbols, scratch)) {
    for (size_t start = 0; start < count; start++) {
      if (!kmp_fill_borders(job, &borders, symbols + start, sizeof(uint32_t), count - start))
        break;
      found += count_aba_prefixes(&borders, scratch, count - start, (uint32_t)shortest_a);
    }
  }
  kmp_array_free(&borders);
  kmp_free(scratch);
  kmp_free(symbols);
  return found;
}
