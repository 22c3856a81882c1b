/* Reads the content of a text file as people save it. A list in the wrong encoding would silently
 * match nothing, so such a file is refused with a message that says where and why. */
#ifndef KMP_TEXT_FILE_H
#define KMP_TEXT_FILE_H

#include "base/buffer.h"

/* Sets `text` to the content as UTF-8 without a byte-order mark. UTF-16 is converted into the
 * buffer `converted`. It refuses a NUL and, if `is_strict`, invalid UTF-8. Its messages call the
 * content by `name`. */
KMP_PRIVATE bool kmp_read_file(kmp_job *job, kmp_bytes content, bool is_strict, const char *name,
                               kmp_buffer *converted, kmp_bytes *text);

/* A place for a message to name. Both numbers count from 1. A line ends in LF, CRLF or CR. */
typedef struct {
  long long line, column;
} kmp_place;

KMP_PRIVATE kmp_place kmp_place_in_file(kmp_bytes text, size_t offset);

/* A cursor on the lines of a text. When it is all zero, it stands before the first. */
typedef struct {
  size_t number;     /* from 1, counting blank lines too */
  size_t start, end; /* of the line, without the white space around it */
  size_t next;       /* where the line after it starts */
} kmp_line;

/* Goes on to the next line that is not blank, in text that kmp_read_file has accepted. Returns
 * false at the end. */
KMP_PRIVATE bool kmp_next_line(kmp_job *job, kmp_bytes text, kmp_line *line);

#endif
