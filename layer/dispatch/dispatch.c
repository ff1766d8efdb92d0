#include "dispatch/dispatch.h"

#include "capture/copier.h"
#include "os/os.h"
#include "shadow/commands/buffers.h"
#include "shadow/objects/objects.h"
#include "shadow/sync/semaphores.h"

HandleMap instances = {.entry_size = sizeof(Instance)};
HandleMap devices = {.entry_size = sizeof(Device)};

static uint32_t last_id;

static uint64_t dispatch_key(const void *handle) {
    return READ(uint64_t, handle);
}

Instance *instance_of(const void *handle) {
    return map_find(&instances, 0, dispatch_key(handle));
}

typedef struct Search {
    uint64_t key;
    Device *owner, *newest;
} Search;

static void consider(void *entry, void *context) {
    Device *device = entry;
    Search *search = context;
    if (device->dispatch_key == search->key)
        search->owner = device;
    if (!search->newest || device->id > search->newest->id)
        search->newest = device;
}

Device *device_of_stranger(uint64_t handle, bool *guessed) {
    const void *address = (const void *)handle;
    Search search = {.key = os_readable(address, sizeof search.key) ? dispatch_key(address) : 0};
    os_lock();
    map_each(&devices, consider, &search);
    os_unlock();
    *guessed = !search.owner;
    return search.owner ? search.owner : search.newest;
}

Instance *instance_add(VkInstance handle) {
    Instance *instance = map_add(&instances, 0, dispatch_key(handle));
    if (instance)
        instance->id = ++last_id;
    return instance;
}

static void remove_device_of(void *entry, void *instance) {
    if (((Device *)entry)->instance == instance)
        device_remove(entry);
}

void instance_remove(Instance *instance) {
    map_each(&devices, remove_device_of, instance);
    map_remove(&instances, &instance->entry);
}

Device *device_add(VkDevice handle) {
    Device *device = map_add(&devices, 0, BITS(handle));
    if (device) {
        device->id = ++last_id;
        device->dispatch_key = dispatch_key(handle);
    }
    return device;
}

typedef struct Ownership {
    uint32_t device;
    bool is_found;
} Ownership;

static void note_if_owned(void *entry, void *context) {
    Ownership *ownership = context;
    ownership->is_found |= ((Entry *)entry)->owner == ownership->device;
}

static void note_if_owned_object(void *object, void *context) {
    Ownership *ownership = context;
    ownership->is_found |= object_device(object) == ownership->device;
}

bool device_has_objects(const Device *device) {
    Ownership ownership = {.device = device->id};
    map_each(&pools, note_if_owned, &ownership);
    map_each(&fences, note_if_owned, &ownership);
    map_each(&semaphores, note_if_owned, &ownership);
    map_each(&objects, note_if_owned_object, &ownership);
    return ownership.is_found;
}

typedef struct Removal {
    const Device *device;
    HandleMap *map;
} Removal;

static void remove_if_owned(void *entry, void *context) {
    const Removal *removal = context;
    HandleMap *map = removal->map;
    bool is_owned = map == &buffers  ? ((CommandBuffer *)entry)->device == removal->device
                    : map == &queues ? ((Queue *)entry)->device == removal->device
                                     : ((Entry *)entry)->owner == removal->device->id;
    if (!is_owned)
        return;
    if (map == &buffers)
        buffer_remove(entry);
    else if (map == &semaphores)
        semaphore_remove(entry);
    else
        map_remove(map, entry);
}

void device_remove(Device *device) {
    // Buffers before their pools.
    HandleMap *const maps[] = {&buffers, &pools, &fences, &semaphores, &swapchains, &queues};
    for (size_t i = 0; i < sizeof maps / sizeof(HandleMap *); i++)
        map_each(maps[i], remove_if_owned, &(Removal){device, maps[i]});
    objects_remove_all(device->id);
    map_remove(&devices, &device->entry);
}
