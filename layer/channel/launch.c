#include "channel/launch.h"

#include "build_id.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NODE_VARIABLE "VK_VKPOOL_VALIDATION_NODE_PATH"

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

static bool find_node(char path[OS_PATH_BYTES], char *reason, size_t reason_size) {
    const char *chosen = os_variable(NODE_VARIABLE);
    if (chosen && *chosen) {
        (void)snprintf(reason, reason_size, NODE_VARIABLE " does not name a Node executable: %s",
                       chosen);
        return make_absolute(path, chosen) && os_is_executable(path);
    }
    (void)snprintf(reason, reason_size,
                   "no Node was found on PATH; install Node 20.11 or later, or set " NODE_VARIABLE);
    return search_for_node(path);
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

bool find_installation(Installation *found, char *reason, size_t reason_size) {
    if (!find_node(found->node, reason, reason_size))
        return false;
    const char *directory = os_library_directory;
    (void)snprintf(reason, reason_size, "the checker is missing from %s; reinstall vkpool",
                   directory);
    return join_path(found->script, directory, strlen(directory), "start-checker.js") &&
           os_is_file(found->script);
}

bool launch_checker(const Installation *found, int shared_memory, const char *run_mark,
                    const char *offers, OsProcess *checker, char *reason, size_t reason_size) {
    char program_id[16];
    (void)snprintf(program_id, sizeof program_id, "%u", os_process_id());
    // With more helper threads, V8's compiler would take every core from the program at first.
    char *arguments[] = {(char *)found->node, "--v8-pool-size=1", (char *)found->script, BUILD_ID,
                         program_id,          (char *)run_mark,   (char *)offers,        NULL};
    char **environment = checker_environment();
    char *nothing[] = {NULL};
    int error =
        os_start_detached(arguments, environment ? environment : nothing, shared_memory, checker);
    free(environment);
    (void)snprintf(reason, reason_size, "could not start %s: %s", found->node, strerror(error));
    return error == 0;
}
