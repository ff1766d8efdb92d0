// Runs each line, on the main thread or on another.
#include "puppet.h"
#include "system.h"
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const TestDriver *driver;
static pthread_t held_thread;
static sem_t entered_driver, released;

DriverScript *driver_script(void) {
    return driver ? driver->thread_script() : NULL;
}

static void wait_for(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) {
    }
}

static void hold(void) {
    sem_post(&entered_driver);
    wait_for(&released);
}

static VkResult release(void) {
    sem_post(&released);
    pthread_join(held_thread, NULL);
    return (VkResult)RETURNS_NOTHING;
}

static const Verb *find_verb(const char *name) {
    static const Verb thread_verbs[] = {{"release", release}, {0}};
    const Verb *tables[] = {setup_verbs,      debug_verbs,    buffer_verbs,   queue_verbs,
                            sync_verbs,       object_verbs,   resource_verbs, layout_verbs,
                            descriptor_verbs, shader_verbs,   pipeline_verbs, pass_verbs,
                            draw_verbs,       transfer_verbs, query_verbs,    thread_verbs};
    for (uint32_t i = 0; i < COUNT_OF(tables); i++)
        for (const Verb *verb = tables[i]; verb->name; verb++)
            if (strcmp(verb->name, name) == 0)
                return verb;
    fail("unknown verb", name);
}

static void *run_line(void *parsed) {
    line = parsed;
    line->refuses = !flag("allow");
    DriverScript *script = driver_script();
    if (script)
        *script = (DriverScript){.has_result = text("returns", NULL) != NULL,
                                 .result = (VkResult)number("returns", 0),
                                 .value = number("gives", 0),
                                 .twin = handle_at("twin"),
                                 .on_entry = flag("hold") ? hold : NULL};
    flag("khr"); // may stand before the verb
    find_batch_end();
    VkResult result = find_verb(operand())->run();
    if (script && script->on_entry)
        fail("a held call never reached the driver", line->words[1]);

    print_begin("call");
    if (result != (VkResult)RETURNS_NOTHING)
        print_number("result", result);
    if (script)
        print_texts("reached", script->call_count, script->calls);
    print_end();
    line_finish();
    return NULL;
}

static void *run_worker(void *parsed) {
    name_this_thread("worker");
    return run_line(parsed);
}

static void run_on_worker(Line *parsed) {
    bool holds = flag("hold");
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_worker, parsed) != 0)
        fail("cannot start a thread", "worker");
    line = NULL;
    if (holds) {
        held_thread = thread;
        wait_for(&entered_driver);
    } else {
        pthread_join(thread, NULL);
    }
}

// Like getline, which Windows lacks.
static bool read_line(char **source, size_t *capacity) {
    size_t length = 0;
    do {
        if (*capacity - length < 2) {
            *capacity = 2 * *capacity + 256;
            char *larger = realloc(*source, *capacity);
            if (!larger)
                fail("out of memory", "line");
            *source = larger;
        }
        if (!fgets(*source + length, (int)(*capacity - length), stdin))
            return length > 0;
        length += strlen(*source + length);
    } while ((*source)[length - 1] != '\n');
    return true;
}

// The one optional argument is the path of the test driver's library.
int main(int argc, char **argv) {
    if (argc > 1) {
        driver = library_symbol(argv[1], "test_driver");
        if (!driver)
            fail("cannot open the test driver", argv[1]);
    }
    sem_init(&entered_driver, 0, 0);
    sem_init(&released, 0, 0);

    char *source = NULL;
    size_t capacity = 0;
    for (uint32_t at = 1; read_line(&source, &capacity); at++) {
        Line *parsed = line_parse(at, source);
        if (parsed->count == 0)
            line_finish();
        else if (flag("worker:"))
            run_on_worker(parsed);
        else
            run_line(parsed);
    }
    free(source);
    return 0;
}
