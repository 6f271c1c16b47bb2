#include "evaluation/windows.h"
#include "include/evaluation.h"

#include <string.h>

/* Each part of the terms has its own face, and they are joined in order, so threads do not change the result. */
typedef struct {
    const sf_terms *terms;
    sf_windows windows;
    sf_word *table;
    size_t part_length, most_indices;
    sf_face *faces;
    int64_t *indices;
} search;

static sf_status search_part(void *context, size_t part, size_t worker)
{
    (void)worker;
    const search *job = context;
    const size_t end = sf_min((part + 1) * job->part_length, job->terms->length);
    int64_t *indices = job->indices + part * job->most_indices;
    sf_face face = {INT64_MAX, INT64_MIN, 0};
    for (size_t first = part * job->part_length; first < end; first += SF_CHUNK) {
        const size_t n = sf_min(SF_CHUNK, end - first);
        sf_word degrees[SF_CHUNK] = {0}, common = 0;
        sf_keys keys;
        for (size_t k = 0; k < job->windows.count; k++) {
            const sf_word *entries = job->table + job->windows.windows[k].offset;
            if (!sf_read_keys(&keys, &job->windows.windows[k], first, n, job->terms)) {
                common += entries[keys.values[0]];
                continue;
            }
            SF_UNROLL
            for (size_t i = 0; i < n; i++)
                degrees[i] += entries[keys.values[i]];
        }
        SF_UNROLL
        for (size_t i = 0; i < n; i++) {
            int64_t degree = (int64_t)(degrees[i] + common);
            face.low = degree < face.low ? degree : face.low;
            if (degree < face.high)
                continue;
            if (degree > face.high)
                face.high = degree, face.count = 0;
            if (face.count < job->most_indices)
                indices[face.count] = (int64_t)(first + i);
            face.count++;
        }
        SF_TRY(sf_poll(2 * n * (job->windows.count + 1)));
    }
    job->faces[part] = face;
    return SF_OK;
}

/* Most weights are zero, and so are the tables of most windows. */
static void drop_weightless(sf_windows *windows, const sf_word *table)
{
    size_t kept = 0;
    for (size_t k = 0; k < windows->count; k++) {
        sf_window window = windows->windows[k];
        sf_word weights = 0;
        for (size_t bit = 0; bit < window.bits; bit++)
            weights |= table[window.offset + ((size_t)1 << bit)];
        window.opens_word = kept == 0 || windows->windows[kept - 1].word != window.word;
        if (weights != 0)
            windows->windows[kept++] = window;
    }
    windows->count = kept;
}

static void join_faces(sf_face *face, int64_t *indices, const search *job, size_t parts)
{
    *face = (sf_face){INT64_MAX, INT64_MIN, 0};
    for (size_t part = 0; part < parts; part++) {
        const sf_face *other = &job->faces[part];
        face->low = other->low < face->low ? other->low : face->low;
        if (other->high > face->high)
            face->high = other->high, face->count = 0;
        if (other->high < face->high)
            continue;
        if (face->count < job->most_indices)
            memcpy(indices + face->count, job->indices + part * job->most_indices,
                   sf_min(other->count, job->most_indices - face->count) * sizeof *indices);
        face->count += other->count;
    }
}

sf_status sf_top_face(sf_face *face, int64_t *indices, size_t most_indices, const sf_terms *terms,
                      const int64_t *weights, size_t threads)
{
    sf_scratch scratch = {0};
    size_t parts = sf_useful_threads(threads, 8.0 * (double)terms->length);
    search job = {.terms = terms, .part_length = terms->length / parts + 1, .most_indices = most_indices};
    sf_status status = sf_cut_windows(&job.windows, terms, terms->bits, &scratch);
    if (status != SF_OK)
        return sf_release(&scratch, status);
    job.table = sf_take(&scratch, job.windows.entries, sizeof(sf_word));
    job.faces = sf_take(&scratch, parts, sizeof(sf_face));
    job.indices = sf_take(&scratch, parts * most_indices, sizeof(int64_t));
    if (scratch.failed)
        return sf_release(&scratch, SF_NO_MEMORY);
    sf_tabulate_weights(job.table, weights, 0, &job.windows, terms);
    drop_weightless(&job.windows, job.table);
    status = sf_parallel_for(search_part, &job, parts, parts);
    if (status == SF_OK)
        join_faces(face, indices, &job, parts);
    return sf_release(&scratch, status);
}
