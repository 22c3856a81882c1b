/* Text files as people save them. One in the wrong encoding would silently match nothing. */
#ifndef KMP_TEXT_FILE_H
#define KMP_TEXT_FILE_H

#include "base/buffer.h"

/* Sets `text` to the content as UTF-8 without a byte-order mark, in `converted` if it was UTF-16.
 * Refuses a NUL and, if `is_strict`, any bad encoding, calling the content by `name`. */
KMP_PRIVATE bool kmp_read_file(kmp_job *job, kmp_bytes content, bool is_strict, const char *name,
                               kmp_buffer *converted, kmp_bytes *text);

/* Both count from 1. A line ends in LF, CRLF or CR. */
typedef struct {
  long long line, column;
} kmp_place;

KMP_PRIVATE kmp_place kmp_place_in_file(kmp_bytes text, size_t offset);

/* All zero is before the first. */
typedef struct {
  size_t number;
  size_t start, end; /* without the white space around it */
  size_t next;
} kmp_line;

/* Goes on to the next line that is not blank, in text that kmp_read_file has passed. */
KMP_PRIVATE bool kmp_next_line(kmp_job *job, kmp_bytes text, kmp_line *line);

#endif
