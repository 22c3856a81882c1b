/* Spells out the forms of keywords. */
#include "disguise/forms.h"

#include "disguise/letter_trie.h"
#include "fuzzy/endings.h"

typedef struct {
  kmp_job *job;
  kmp_keyword_forms *forms;
  kmp_list *list;
  kmp_keyword_form form; /* the one that is being added */
} form_lister;

static void add_keyword_form(form_lister *self, kmp_bytes spelling) {
  if (self->job->status == KMP_OK && kmp_list_add(self->job, self->list, spelling, KMP_NO_BYTES, 0))
    kmp_buffer_append(self->job, &self->forms->each, &self->form, sizeof self->form);
  self->forms->open_sides |= self->form.open_sides;
}

static bool is_form_of_word(kmp_bytes form, kmp_bytes word) {
  kmp_bases bases = kmp_bases_of(form);
  bool is_form = false;
  for (const kmp_base *base = bases.each; base < bases.each + bases.count; base++)
    is_form |= base->kept + 1U == word.size && base->last == word.bytes[base->kept];
  return is_form;
}

/* Tries each ending on each stem that English spelling might make of the keyword's last word, and
 * keeps what the rules of `fuzzy` lead back to that word. They lack "er", so each ending is a pair:
 * the one to ask them about, and the one to add. */
static void add_endings(form_lister *self, kmp_bytes keyword) {
  static const char *const endings[][2] = {{"s", "s"},   {"es", "es"}, {"ing", "ing"},
                                           {"ed", "ed"}, {"ed", "er"}, {"ed", "ers"}};
  uint8_t word[KMP_MOST_DISGUISED_LETTERS];
  uint8_t form[sizeof word + KMP_LONGEST_ENDING];
  size_t size = keyword.size;
  size_t start = size;
  for (; start > 0 && kmp_is_english_letter(keyword.bytes[start - 1]); start--)
    word[start - 1] = keyword.bytes[start - 1] | 0x20;
  if (size - start < KMP_SHORTEST_BASE)
    return;
  memcpy(word, keyword.bytes, start);
  uint8_t last = word[size - 1];
  /* The stems of "scam" are "scam" and "scamm", of "hate" also "hat", and of "cry" also "cri". */
  size_t other_size = last == 'e' ? size - 1 : size + (last != 'y');
  bool has_other = last == 'e' || last == 'y' || kmp_is_among(word[size - 2], "aeiou");
  /* "butter" is no form of "butt", nor "boxs" of "box". */
  size_t count = KMP_COUNT_OF(endings) - (last == 't' && word[size - 2] == 't' ? 2 : 0);
  for (size_t i = last == 'x'; i < count * (has_other ? 2 : 1); i++) {
    const char *const *ending = endings[i % count];
    size_t stem = i < count ? size : other_size;
    memcpy(form, word, size);
    form[stem - 1] = i < count || last == 'e' ? word[stem - 1] : last == 'y' ? 'i' : last;
    memcpy(form + stem, ending[0], strlen(ending[0]));
    bool is_form = is_form_of_word((kmp_bytes){form + start, stem - start + strlen(ending[0])},
                                   (kmp_bytes){word + start, size - start});
    memcpy(form + stem, ending[1], strlen(ending[1]));
    if (is_form)
      add_keyword_form(self, (kmp_bytes){form, stem + strlen(ending[1])});
  }
}

/* Adds the keyword itself, or in the second turn its other forms. */
static void add_keyword_forms(form_lister *self, kmp_bytes keyword, unsigned options, size_t turn) {
  bool has_first = options & KMP_WILDCARDS && keyword.bytes[0] == '*';
  bool has_last = options & KMP_WILDCARDS && keyword.bytes[keyword.size - 1] == '*';
  self->form.open_sides = (has_first ? KMP_OPEN_START : 0) | (has_last ? KMP_OPEN_END : 0);
  keyword = kmp_slice(keyword, has_first, keyword.size - has_last);
  if (turn == 0)
    add_keyword_form(self, keyword);
  if (turn == 0 || keyword.size > KMP_MOST_DISGUISED_LETTERS)
    return;
  uint8_t joined[KMP_MOST_DISGUISED_LETTERS];
  size_t size = 0;
  for (size_t i = 0; i < keyword.size; i++) {
    joined[size] = keyword.bytes[i];
    size += !kmp_is_ascii_space(keyword.bytes[i]);
  }
  bool is_joined = options & KMP_NAMES && size < keyword.size &&
                   !kmp_is_ascii_space(keyword.bytes[0]) &&
                   !kmp_is_ascii_space(keyword.bytes[keyword.size - 1]);
  if (is_joined)
    add_keyword_form(self, (kmp_bytes){joined, size});
  if (options & KMP_ENDINGS && !has_last) {
    add_endings(self, keyword);
    if (is_joined)
      add_endings(self, (kmp_bytes){joined, size});
  }
}

kmp_list *kmp_list_keyword_forms(kmp_job *job, kmp_keyword_forms *forms,
                                 const kmp_dictionary *dictionary, kmp_bytes string,
                                 unsigned options) {
  form_lister self = {.job = job, .forms = forms, .list = kmp_new_list(job)};
  const kmp_strings *keywords = dictionary ? &dictionary->list->keywords : NULL;
  size_t count = keywords ? kmp_strings_count(keywords) : 1;
  /* The keywords themselves come first, so that a listed "scams" is no mere form of "scam". */
  for (size_t i = 0; i < 2 * count && kmp_tick(job, KMP_BLOCK) && job->status == KMP_OK; i++) {
    uint32_t keyword = self.form.keyword = (uint32_t)(i % count);
    if (!keywords || kmp_is_first_alike(dictionary, keyword))
      add_keyword_forms(&self, keywords ? kmp_string_at(keywords, keyword) : string, options,
                        i / count);
  }
  if (job->status == KMP_OK)
    return self.list;
  kmp_release_list(self.list);
  return NULL;
}
