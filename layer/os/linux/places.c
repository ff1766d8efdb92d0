// Where this user's installation and settings lie.
#include "os/linux/linux.h"

#include <stdio.h>

// `vkpool install` leaves a link to Node beside its link to the shim.
bool os_find_installed_node(char path[OS_PATH_BYTES]) {
    return named_library_directory[0] &&
           snprintf(path, OS_PATH_BYTES, "%s/node", named_library_directory) < OS_PATH_BYTES;
}

static bool has_file_below(const char *variable, const char *folder) {
    const char *root = os_variable(variable);
    char path[OS_PATH_BYTES];
    return root && (snprintf(path, sizeof path, "%s%s/vulkan/settings.d/vk_layer_settings.txt",
                             root, folder) >= OS_PATH_BYTES ||
                    os_is_file(path));
}

bool os_may_have_standing_settings(void) {
    return has_file_below("XDG_DATA_HOME", "") || has_file_below("HOME", "/.local/share");
}
