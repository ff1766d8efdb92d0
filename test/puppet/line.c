#include "puppet.h"
#include "system.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Scratch {
    struct Scratch *older;
    max_align_t bytes[];
} Scratch;

_Thread_local Line *line;

_Noreturn void fail(const char *problem, const char *subject) {
    (void)fprintf(stderr, "puppet: line %u: %s: %s\n", line ? line->number : 0, problem, subject);
    _Exit(2);
}

void *scratch(size_t size) {
    Scratch *block = calloc(1, sizeof *block + size);
    if (!block)
        fail("out of memory", "scratch");
    block->older = line->scratch;
    line->scratch = block;
    return block->bytes;
}

static char *copy(const char *source) {
    size_t size = strlen(source) + 1;
    return memcpy(scratch(size), source, size);
}

void find_batch_end(void) {
    line->end = line->first;
    while (line->end < line->count && strcmp(line->words[line->end], "+") != 0)
        line->end++;
}

Line *line_parse(uint32_t number, const char *source) {
    line = calloc(1, sizeof *line);
    if (!line)
        fail("out of memory", "line");
    line->number = number;
    char *rest = NULL;
    for (char *word = strtok_r(copy(source), " \n", &rest); word;
         word = strtok_r(NULL, " \n", &rest)) {
        if (line->count == MAX_WORDS)
            fail("too many words", word);
        line->words[line->count++] = word;
    }
    line->end = line->count;
    return line;
}

void line_finish(void) {
    for (uint32_t i = 0; i < line->count; i++)
        if (!line->used[i])
            fail("unused word", line->words[i]);
    while (line->scratch) {
        Scratch *block = line->scratch;
        line->scratch = block->older;
        free(block);
    }
    free(line);
    line = NULL;
}

bool next_batch(void) {
    if (line->end == line->count)
        return false;
    line->used[line->end] = true;
    line->first = line->end + 1;
    find_batch_end();
    return true;
}

const char *operand(void) {
    for (uint32_t i = line->first; i < line->end; i++) {
        if (!line->used[i] && !strchr(line->words[i], '=')) {
            line->used[i] = true;
            return line->words[i];
        }
    }
    fail("missing operand", line->words[0]);
}

// What follows `start` and `separator` in the word that begins with them.
static const char *take(const char *start, char separator) {
    size_t length = strlen(start);
    for (uint32_t i = line->first; i < line->end; i++) {
        if (strncmp(line->words[i], start, length) == 0 && line->words[i][length] == separator) {
            line->used[i] = true;
            return line->words[i] + length + (separator != '\0');
        }
    }
    return NULL;
}

bool flag(const char *name) {
    return take(name, '\0') != NULL;
}

const char *text(const char *key, const char *otherwise) {
    const char *value = take(key, '=');
    return value ? value : otherwise;
}

uint64_t number(const char *key, uint64_t otherwise) {
    const char *value = take(key, '=');
    return value ? evaluate(value) : otherwise;
}

uint32_t number32(const char *key, uint32_t otherwise) {
    return (uint32_t)number(key, otherwise);
}

void *garbage(void) {
    // Below the lowest address that a system lets a process map.
    return (void *)0xbad0; // NOLINT(performance-no-int-to-ptr)
}

void *edge(void) {
    char *end = end_of_readable_page();
    if (!end)
        fail("out of memory", "edge");
    return end - 8;
}

void *initial_output(void) {
    return flag("dirty") ? garbage() : NULL;
}

void *pointer(const char *key, void *real) {
    const char *value = take(key, '=');
    if (!value)
        return real;
    return object_named(value)->handle;
}

List split(const char *items) {
    List list = {0};
    if (!items || strcmp(items, "-") == 0)
        return list;
    char *rest = NULL;
    for (char *item = strtok_r(copy(items), ",", &rest); item; item = strtok_r(NULL, ",", &rest)) {
        if (list.count == MAX_ITEMS)
            fail("too many items", items);
        list.items[list.count++] = item;
    }
    return list;
}

const char *cut(const char *item, char separator, const char *otherwise) {
    char *at = strchr(item, separator);
    if (!at)
        return otherwise;
    *at = '\0';
    return at + 1;
}
