#include "loader/setting_sources.h"

#include "capture/copier.h"
#include "dispatch/dispatch.h"
#include "os/os.h"

#include <string.h>

static bool is_relevant_variable(const char *entry) {
    static const char *const prefixes[] = {"VK_", "XDG_DATA_HOME=", "HOME=", "NO_COLOR=", "TERM="};
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (strncmp(entry, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    }
    return false;
}

static bool is_ours(const LayerSetting *setting) {
    return lists_name(&setting->pLayerName, 1, LAYER_NAME);
}

static WireSetting capture_setting(Payload *payload, const LayerSetting *setting) {
    WireSetting wire = {.key = payload_add_text(payload, setting->pSettingName, LIMIT_NAME_BYTES),
                        .type = setting->type};
    bool wide = setting->type == SETTING_INT64 || setting->type == SETTING_UINT64 ||
                setting->type >= SETTING_FLOAT64;
    size_t size = wide ? sizeof(uint64_t) : sizeof(uint32_t);
    size_t count = readable_count(setting->pValues, setting->valueCount, size);
    wire.values = setting->type == SETTING_STRING
                      ? payload_add_strings(payload, setting->pValues, count, NULL)
                      : payload_add(payload, setting->pValues, count * size, 1);
    return wire;
}

// Counts our settings in the chain, and copies as many as `span` has room for.
static size_t visit_settings(Payload *payload, const void *chain, WireSpan span) {
    size_t found = 0;
    int budget = LIMIT_CHAIN_LINKS;
    uint32_t type = 0;
    for (const void *link; (link = chain_next(&chain, &type, &budget));) {
        const LayerSettingsCreateInfo *info = link;
        if (type != STYPE_LAYER_SETTINGS_CREATE_INFO || !os_readable(info, sizeof *info))
            continue;
        uint32_t count = readable_count(info->pSettings, info->settingCount, sizeof(LayerSetting));
        for (uint32_t i = 0; i < count; i++) {
            if (!is_ours(&info->pSettings[i]) || found++ >= span.count)
                continue;
            WireSetting wire = capture_setting(payload, &info->pSettings[i]);
            payload_put(payload, span, found - 1, &wire, sizeof wire);
        }
    }
    return found;
}

WireInstance capture_setting_sources(Payload *payload, const void *instance_chain) {
    WireInstance wire = {.stderr_is_terminal = os_is_terminal(OS_STDERR)};
    char directory[OS_PATH_BYTES];
    if (os_current_directory(directory))
        wire.directory = payload_add_text(payload, directory, sizeof directory);
    char **environment = os_environment();
    size_t count = 0;
    while (environment[count])
        count++;
    wire.environment =
        payload_add_strings(payload, (const char *const *)environment, count, is_relevant_variable);
    size_t setting_count = visit_settings(payload, instance_chain, (WireSpan){0});
    wire.settings = payload_reserve(payload, setting_count, sizeof(WireSetting));
    visit_settings(payload, instance_chain, wire.settings);
    return wire;
}
