#include "puppet.h"
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>

static pthread_mutex_t printing = PTHREAD_MUTEX_INITIALIZER;

static void print_string(const char *value) {
    putchar('"');
    for (const unsigned char *at = (const unsigned char *)value; at && *at; at++) {
        if (*at < ' ' || *at == '"' || *at == '\\')
            printf("\\u%04x", *at);
        else
            putchar(*at);
    }
    putchar('"');
}

void print_begin(const char *kind) {
    pthread_mutex_lock(&printing);
    // A callback on a thread that is running no line gets number 0, which no test expects.
    printf("{\"kind\":\"%s\",\"line\":%u", kind, line ? line->number : 0);
}

void print_text(const char *key, const char *value) {
    printf(",\"%s\":", key);
    print_string(value);
}

void print_number(const char *key, int64_t value) {
    printf(",\"%s\":%" PRId64, key, value);
}

void print_handle(const char *key, uint64_t handle) {
    printf(",\"%s\":\"0x%" PRIx64 "\"", key, handle);
}

void print_texts(const char *key, uint32_t count, const char *const *values) {
    printf(",\"%s\":[", key);
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0)
            putchar(',');
        print_string(values[i]);
    }
    putchar(']');
}

void print_end(void) {
    puts("}");
    (void)fflush(stdout); // so that a crash shows how far the script got
    pthread_mutex_unlock(&printing);
}
