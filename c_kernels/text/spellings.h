/* The names that a text has shown so far. */
#ifndef SF_SPELLINGS_H
#define SF_SPELLINGS_H

#include "include/text.h"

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

#endif
