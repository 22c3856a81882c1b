/* Compiled patterns and keyword lists, shared by counting references. */
#ifndef KMP_CACHE_COMPILED_H
#define KMP_CACHE_COMPILED_H

#include "search/pattern.h"
#include "text/unicode.h"

/* With the fold, these say what the same bytes are compiled as. */
enum { KMP_FOR_CENSOR = 4, KMP_AS_LIST = 8 };

typedef struct {
  size_t references;
  kmp_list list;
} kmp_shared_list;

KMP_PRIVATE kmp_shared_list *kmp_new_shared_list(kmp_job *job);
KMP_PRIVATE void kmp_release_shared_list(kmp_shared_list *list);

typedef struct {
  kmp_pattern pattern;
  const kmp_kernel *kernel; /* the connection's, at hand for the path that has only auxdata */
  unsigned variant;
  size_t references;
  kmp_shared_list *list; /* NULL for a string */
  size_t source_size;
  uint8_t source[]; /* the string or the JSON, as given */
} kmp_compiled;

/* Compiles `list` if there is one, taking a reference to it, and otherwise `source`. */
KMP_PRIVATE kmp_compiled *kmp_compile(kmp_job *job, kmp_bytes source, unsigned variant,
                                      kmp_shared_list *list);
KMP_PRIVATE uint64_t kmp_compiled_memory(const kmp_compiled *compiled);
/* Takes a kmp_compiled, or NULL. */
KMP_PRIVATE void kmp_release_compiled(void *compiled);

KMP_INLINE kmp_compiled *kmp_share(kmp_compiled *compiled) {
  compiled->references++;
  return compiled;
}

#endif
