/* What both scanners know: the kinds of characters, and the names that a text has shown so far. */
#ifndef SF_SPELLINGS_H
#define SF_SPELLINGS_H

#include "include/text.h"

#include <stdbool.h>
#include <string.h>

/* Brackets are searched only so far, since the search may be repeated at each level of nesting. */
enum { MOST_BRACKETED = 200 };

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_letter(char c) { return ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || (c & 0x80); }
static inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

static inline const char *after_spaces(const char *at)
{
    while (is_space(*at))
        at++;
    return at;
}

static inline bool ends_term(const sf_text *text, const char *at)
{
    return *at == '+' || *at == '-' || at == text->bytes + text->length || (*at != 0 && strchr(");:,]}\x1e", *at) != NULL);
}

/* The slot that holds these bytes, or else the free one where they belong. */
static inline sf_spelling *sf_find_spelling(const sf_text *text, const char *name, size_t length)
{
    sf_word hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ hash >> 29 ^ (unsigned char)name[i]) * 0x9e3779b97f4a7c15;
    for (size_t slot = (size_t)(hash >> 32);; slot++) {
        sf_spelling *found = text->spellings + (slot & (text->slots - 1));
        if (found->length == 0)
            return found;
        if (found->length != length)
            continue;
        /* Most names have a letter or two, for which a call of memcmp costs more than the rest. */
        size_t same = 0;
        while (same < length && text->bytes[found->start + same] == name[same])
            same++;
        if (same == length)
            return found;
    }
}

/* The name that starts here, with the brackets that follow it directly. NULL unless it is known. */
static inline const sf_spelling *known_name(const sf_text *text, const char *name)
{
    const char *at = name;
    while (is_letter(*at) || is_digit(*at))
        at++;
    if (*at == '(' || *at == '[')
        for (size_t i = 0, depth = 0; i == 0 || depth > 0; i++, at++) {
            if (i == MOST_BRACKETED || *at == 0)
                return NULL;
            depth += *at == '(' || *at == '[';
            depth -= *at == ')' || *at == ']';
        }
    const sf_spelling *spelling = sf_find_spelling(text, name, (size_t)(at - name));
    return spelling->length ? spelling : NULL;
}

#endif
