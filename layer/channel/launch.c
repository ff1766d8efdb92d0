#include "channel/launch.h"

#include "build_id.h"
#include "channel/idle_checkers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NODE_VARIABLE "VK_VKPOOL_VALIDATION_NODE_PATH"

static char reason[FAILURE_BYTES];

#define FAILURE(...) ((void)snprintf(reason, sizeof reason, __VA_ARGS__), reason)

static bool join_path(char path[OS_PATH_BYTES], const char *directory, size_t length,
                      const char *name) {
    return snprintf(path, OS_PATH_BYTES, "%.*s/%s", (int)length, directory, name) < OS_PATH_BYTES;
}

// Only absolute folders count: a `node` in the working directory is nobody's choice.
static bool has_node(char path[OS_PATH_BYTES], const char *directory, size_t length) {
    // Installers for Windows sometimes quote a folder.
    size_t quotes = length > 2 && directory[0] == '"' && directory[length - 1] == '"';
    return join_path(path, directory + quotes, length - 2 * quotes, OS_NODE_NAME) && length > 0 &&
           os_is_absolute(path) && os_is_executable(path);
}

static bool search_for_node(char path[OS_PATH_BYTES]) {
    if (os_find_installed_node(path) && os_is_executable(path))
        return true;
    const char *search = os_variable("PATH");
    if (!search)
        search = OS_DEFAULT_SEARCH_PATH;
    while (*search) {
        size_t length = strcspn(search, OS_LIST_SEPARATOR);
        if (has_node(path, search, length))
            return true;
        search += length + (search[length] != '\0');
    }
    return false;
}

static bool make_absolute(char path[OS_PATH_BYTES], const char *given) {
    char directory[OS_PATH_BYTES] = "";
    if (os_is_absolute(given))
        return snprintf(path, OS_PATH_BYTES, "%s", given) < OS_PATH_BYTES;
    return os_current_directory(directory) && join_path(path, directory, strlen(directory), given);
}

// What the program tells its own dynamic linker, or a Node of its own, is not meant for the
// checker.
static char **checker_environment(void) {
    size_t count = 0;
    char **inherited = os_environment(&count);
    char **kept = calloc(count + 1, sizeof *kept);
    for (size_t from = 0, to = 0; kept && from < count; from++) {
        if (strncmp(inherited[from], "LD_", 3) != 0 && strncmp(inherited[from], "NODE_", 5) != 0)
            kept[to++] = inherited[from];
    }
    return kept;
}

// The rest return NULL, or why there is no checker.

static const char *find_node(char path[OS_PATH_BYTES]) {
    const char *chosen = os_variable(NODE_VARIABLE);
    if (!chosen || !*chosen)
        return search_for_node(path) ? NULL
                                     : "no Node was found on PATH; install Node 20.11 or later, or "
                                       "set " NODE_VARIABLE;
    if (make_absolute(path, chosen) && os_is_executable(path))
        return NULL;
    return FAILURE(NODE_VARIABLE " does not name a Node executable: %s", chosen);
}

static const char *start_checker(char *const arguments[], Shared **shared, OsProcess *checker) {
    void *memory = NULL;
    int descriptor = os_create_shared_memory(sizeof(Shared), &memory);
    if (descriptor < 0)
        return "could not create shared memory; check the limits on memory and files";
    *shared = memory;
    char **environment = checker_environment();
    char *nothing[] = {NULL};
    int error =
        os_start_detached(arguments, environment ? environment : nothing, descriptor, checker);
    free(environment);
    os_close(descriptor);
    return error ? FAILURE("could not start %.900s: %s", arguments[0], strerror(error)) : NULL;
}

const char *launch_checker(const char *run_folder, const char *run_mark, Shared **shared,
                           OsProcess *checker) {
    char node[OS_PATH_BYTES];
    const char *failure = find_node(node);
    if (failure)
        return failure;
    char script[OS_PATH_BYTES];
    const char *directory = os_library_directory;
    if (!join_path(script, directory, strlen(directory), "start-checker.js") || !os_is_file(script))
        return FAILURE("the checker is missing from %.900s; reinstall vkpool", directory);
    char offers[RUN_MARK_BYTES] = "";
    if (run_folder[0]) {
        choose_offers(offers, run_folder, node, script);
        *shared = adopt_checker(offers, run_mark, checker);
    }
    char program_id[16];
    (void)snprintf(program_id, sizeof program_id, "%u", os_process_id());
    // With more helper threads, V8's compiler would take every core from the program at first.
    char *arguments[] = {node,       "--v8-pool-size=1", script, BUILD_ID,
                         program_id, (char *)run_mark,   offers, NULL};
    return *shared ? NULL : start_checker(arguments, shared, checker);
}
