#include "cli/suggest.h"

#include <stdbool.h>
#include <string.h>

#include "base/memory.h"

enum { WORD_LIMIT = 32, SHORTEST_PART = 3 };

/* Insertions, deletions, replacements and swaps of neighbours that turn a into b. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int edits[WORD_LIMIT + 1][WORD_LIMIT + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            int least = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
            least = MIN(least, edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = MIN(least, edits[i - 2][j - 2] + 1);
            edits[i][j] = least;
        }
    }
    return edits[a_length][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *word)
{
    const char *typed = suggestion->typed;
    int typed_length = (int)strnlen(typed, WORD_LIMIT);
    int word_length = (int)strnlen(word, WORD_LIMIT);
    int distance = edit_distance(typed, typed_length, word, word_length);
    bool is_slip = distance <= MAX(typed_length, word_length) / 3;
    bool is_part = MIN(typed_length, word_length) >= SHORTEST_PART &&
                   (strstr(word, typed) || strstr(typed, word));
    if ((is_slip || is_part) && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = word;
        suggestion->distance = distance;
    }
}
