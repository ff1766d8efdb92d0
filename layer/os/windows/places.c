// What the registry says of this user's installation and settings.
#include "os/windows/win32.h"

bool os_find_installed_node(char path[OS_PATH_BYTES]) {
    KEEP_ERRORS;
    wchar_t wide[OS_PATH_BYTES];
    DWORD size = sizeof wide;
    return RegGetValueW(HKEY_CURRENT_USER, L"Software\\vkpool", L"Node", RRF_RT_REG_SZ, NULL, wide,
                        &size) == ERROR_SUCCESS &&
           narrow(wide, path, OS_PATH_BYTES);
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
