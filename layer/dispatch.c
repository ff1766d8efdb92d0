#include "dispatch.h"

#include "os.h"

#include <string.h>

Table instances = {.entry_size = sizeof(Instance)};
Table devices = {.entry_size = sizeof(Device)};

static uint32_t last_id;

static uint64_t dispatch_key(const void *handle) {
    uint64_t key = 0;
    memcpy(&key, handle, sizeof key);
    return key;
}

Instance *instance_of(const void *handle) {
    return table_find(&instances, 0, dispatch_key(handle));
}

Device *device_of(const void *handle) {
    return table_find(&devices, 0, dispatch_key(handle));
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
        table_each(&devices, keep_newest, &device);
        os_unlock();
    }
    return device;
}

static void *add_cleared(Table *table, const void *handle) {
    Entry *entry = table_add(table, 0, dispatch_key(handle));
    if (entry)
        memset(entry + 1, 0, table->entry_size - sizeof *entry);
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
