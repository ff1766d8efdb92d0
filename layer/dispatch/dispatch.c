#include "dispatch/dispatch.h"

#include "os/os.h"

#include <string.h>

HandleMap instances = {.entry_size = sizeof(Instance)};
HandleMap devices = {.entry_size = sizeof(Device)};

static uint32_t last_id;

static uint64_t dispatch_key(const void *handle) {
    uint64_t key = 0;
    memcpy(&key, handle, sizeof key);
    return key;
}

Instance *instance_of(const void *handle) {
    return map_find(&instances, 0, dispatch_key(handle));
}

Device *device_of(const void *handle) {
    return map_find(&devices, 0, dispatch_key(handle));
}

static void keep_newest(void *entry, void *context) {
    Device *device = entry;
    Device **newest = context;
    if (!*newest || device->id > (*newest)->id)
        *newest = device;
}

Device *device_of_stale(const void *handle, bool *guessed) {
    Device *device = os_readable(handle, sizeof(void *)) ? device_of(handle) : NULL;
    *guessed = !device;
    if (!device) {
        os_lock();
        map_each(&devices, keep_newest, &device);
        os_unlock();
    }
    return device;
}

static void *add_cleared(HandleMap *map, const void *handle) {
    Entry *entry = map_add(map, 0, dispatch_key(handle));
    if (entry)
        memset(entry + 1, 0, map->entry_size - sizeof *entry);
    return entry;
}

Instance *instance_add(VkInstance handle) {
    Instance *instance = add_cleared(&instances, handle);
    if (instance)
        instance->id = ++last_id;
    return instance;
}

Device *device_add(VkDevice handle) {
    Device *device = add_cleared(&devices, handle);
    if (device)
        device->id = ++last_id;
    return device;
}
