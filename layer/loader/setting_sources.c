// Gathering what an instance's settings can come from. The checker reads and checks them.
#include "loader/loader.h"

#include <strings.h>

#define VARIABLE_PREFIX "VK_VKPOOL_VALIDATION_"
#define FILE_NAME "vk_layer_settings.txt"

enum {
    SETTING_INT64 = 2,
    SETTING_UINT64 = 4,
    SETTING_FLOAT64 = 6,
    SETTING_STRING = 7
};

static WireSetting capture_setting(Payload *payload, const LayerSetting *setting) {
    WireSetting wire = {.key = payload_add_text(payload, setting->pSettingName, LIMIT_NAME_BYTES),
                        .type = setting->type};
    bool wide = setting->type == SETTING_INT64 || setting->type == SETTING_UINT64 ||
                setting->type >= SETTING_FLOAT64;
    size_t size = wide ? sizeof(uint64_t) : sizeof(uint32_t);
    size_t count = readable_count(setting->pValues, setting->valueCount, size);
    wire.values = setting->type == SETTING_STRING
                      ? payload_add_strings(payload, setting->pValues, count)
                      : payload_add(payload, setting->pValues, count * size, 1);
    return wire;
}

// Counts our settings in the chain, and copies as many as `span` has room for.
static size_t visit_settings(Payload *payload, const void *chain, WireSpan span) {
    size_t found = 0;
    for (Walk walk = {.next = chain, .budget = LIMIT_CHAIN_LINKS}; walk_on(&walk);) {
        const LayerSettingsCreateInfo *info = walk.link;
        if (walk.type != STYPE_LayerSettingsCreateInfo || !os_readable(info, sizeof *info))
            continue;
        uint32_t count = readable_count(info->pSettings, info->settingCount, sizeof(LayerSetting));
        for (uint32_t i = 0; i < count; i++) {
            if (!lists_name(&info->pSettings[i].pLayerName, 1, LAYER_NAME) || found++ >= span.count)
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
    size_t count = 0;
    char **environment = os_environment(&count);
    wire.environment = payload_add_strings(payload, (const char *const *)environment, count);
    size_t setting_count = visit_settings(payload, instance_chain, (WireSpan){0});
    wire.settings = payload_reserve(payload, setting_count, sizeof(WireSetting));
    visit_settings(payload, instance_chain, wire.settings);
    return wire;
}

static bool starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

static bool has_variables(void) {
    size_t count = 0;
    char **environment = os_environment(&count);
    for (size_t i = 0; i < count; i++) {
        if (starts_with(environment[i], "VK_LAYER_SETTINGS_PATH=") ||
            (starts_with(environment[i], VARIABLE_PREFIX) &&
             strncmp(environment[i],
                     VARIABLE_PREFIX "NODE_PATH=", sizeof VARIABLE_PREFIX "NODE_PATH") != 0))
            return true;
    }
    return false;
}

// Must hold wherever src/settings/load.ts would find something.
bool may_have_settings(const WireInstance *sources) {
    return sources->settings.count || has_variables() || os_is_file(FILE_NAME) ||
           os_may_have_standing_settings();
}
