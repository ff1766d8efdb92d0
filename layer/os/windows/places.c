// What the registry says of this user's installation and settings.
#include "os/windows/win32.h"

static bool find_node_in(HKEY hive, char path[OS_PATH_BYTES]) {
    wchar_t wide[OS_PATH_BYTES];
    DWORD size = sizeof wide;
    return RegGetValueW(hive, L"Software\\vkpool", L"Node", RRF_RT_REG_SZ, NULL, wide, &size) ==
               ERROR_SUCCESS &&
           narrow(wide, path, OS_PATH_BYTES);
}

bool os_find_installed_node(char path[OS_PATH_BYTES]) {
    KEEP_ERRORS;
    return find_node_in(HKEY_CURRENT_USER, path) || find_node_in(HKEY_LOCAL_MACHINE, path);
}

static bool lists_settings(HKEY hive) {
    HKEY key = NULL;
    if (RegOpenKeyExW(hive, L"Software\\Khronos\\Vulkan\\Settings", 0, KEY_QUERY_VALUE, &key) !=
        ERROR_SUCCESS)
        return false;
    DWORD count = 1;
    RegQueryInfoKeyW(key, NULL, NULL, NULL, NULL, NULL, NULL, &count, NULL, NULL, NULL, NULL);
    RegCloseKey(key);
    return count > 0;
}

bool os_may_have_standing_settings(void) {
    KEEP_ERRORS;
    return lists_settings(HKEY_LOCAL_MACHINE) || lists_settings(HKEY_CURRENT_USER);
}
