#include "actor.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

char **remaining_steps;

void require(bool holds, const char *condition) {
    if (holds)
        return;
    (void)fprintf(stderr, "actor: failed: %s\n", condition);
    _exit(3);
}

static void run_step(const char *word) {
    const Step *const lists[] = {call_steps, load_steps, process_steps, fork_steps, stale_steps};
    size_t length = strcspn(word, ":");
    for (size_t i = 0; i < sizeof lists / sizeof(const Step *); i++) {
        for (const Step *step = lists[i]; step->name; step++) {
            if (strlen(step->name) != length || strncmp(step->name, word, length) != 0)
                continue;
            step->run(word[length] ? (uint32_t)strtoul(word + length + 1, NULL, 10) : 1);
            return;
        }
    }
    require(false, word);
}

void skip_steps_until(const char *name) {
    while (*remaining_steps && strcmp(*remaining_steps, name) != 0)
        remaining_steps++;
}

void run_remaining_steps(void) {
    while (*remaining_steps)
        run_step(*remaining_steps++);
}

int main(int count, char **words) {
    (void)count;
    remaining_steps = words + 1;
    run_remaining_steps();
    return 0;
}
