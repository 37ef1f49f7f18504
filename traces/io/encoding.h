/* Text as people save it, turned into UTF-8 with LF line ends. */
#ifndef TRACES_IO_ENCODING_H
#define TRACES_IO_ENCODING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum encoding { ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG };

/* From the byte-order mark, or from the zeros that ASCII has in UTF-16. */
enum encoding encoding_detect(const uint8_t *head, size_t size);

/* Whether it has zeros that UTF-16 does not explain. */
bool looks_binary(const uint8_t *head, size_t size);

/* The length of the valid UTF-8 character that the bytes start with, or 0. */
size_t utf8_character_length(const char *text, size_t size);

/* The same, and its code point. */
size_t utf8_decode(const char *text, size_t size, uint32_t *code);

/* Converts the whole characters among `*size` bytes, and sets it to the bytes used. `to` needs 3 bytes for every 2.
 * Returns the length written. */
size_t utf16_to_utf8(char *to, const uint8_t *from, size_t *size, enum encoding encoding);

/* Takes bytes that are not UTF-8 as Latin-1, drops byte-order marks, and makes no-break spaces and minus signs plain.
 * `to` needs twice the size. Returns the length written. */
size_t tidy_utf8(char *to, const char *from, size_t size);

/* Turns CRLF and CR into LF, in place. `after_cr` carries over to the next piece. Returns the new length. */
size_t unify_line_ends(char *text, size_t size, bool *after_cr);

/* Turns each NUL into the control character SUB, so that noise does not end a string. */
void replace_nul(char *text, size_t size);

/* Converts, tidies and unifies the line ends of a text that is held whole. The result ends in NUL and is the caller's
 * to free. NULL if there is no memory. */
char *decode_text(const void *bytes, size_t size, size_t *length);

#endif
