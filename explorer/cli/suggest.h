/* "Did you mean": the known word nearest to a mistyped one. */
#ifndef CLI_SUGGEST_H
#define CLI_SUGGEST_H

/* Start from `Suggestion suggestion = {.typed = word}`, and offer each known word. */
typedef struct {
    const char *typed;
    const char *best; /* NULL until a word is near enough */
    int distance;     /* from `typed` to `best` */
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *word);

#endif
