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

Device *device_of_stranger(uint64_t handle, bool *guessed) {
    const void *address = (const void *)handle;
    uint64_t key = os_readable(address, sizeof key) ? dispatch_key(address) : 0;
    Device *owner = NULL;
    Device *newest = NULL;
    os_lock();
    for (MapWalk walk = {.map = &devices}; map_next(&walk);) {
        Device *device = walk.entry;
        if (device->dispatch_key == key)
            owner = device;
        if (!newest || device->id > newest->id)
            newest = device;
    }
    os_unlock();
    *guessed = !owner;
    return owner ? owner : newest;
}

Instance *instance_add(VkInstance handle) {
    Instance *instance = map_add(&instances, 0, dispatch_key(handle));
    if (instance)
        instance->id = ++last_id;
    return instance;
}

void instance_remove(Instance *instance) {
    for (MapWalk walk = {.map = &devices}; map_next(&walk);) {
        if (((Device *)walk.entry)->instance == instance)
            device_remove(walk.entry);
    }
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

// Moves on to the next entry that belongs to the device.
static bool next_owned(MapWalk *walk, const Device *device) {
    while (map_next(walk)) {
        void *entry = walk->entry;
        if (walk->map == &buffers   ? ((CommandBuffer *)entry)->device == device
            : walk->map == &queues  ? ((Queue *)entry)->device == device
            : walk->map == &objects ? object_device(entry) == device->id
                                    : ((Entry *)entry)->owner == device->id)
            return true;
    }
    return false;
}

bool device_has_objects(const Device *device) {
    return next_owned(&(MapWalk){.map = &pools}, device) ||
           next_owned(&(MapWalk){.map = &fences}, device) ||
           next_owned(&(MapWalk){.map = &semaphores}, device) ||
           next_owned(&(MapWalk){.map = &objects}, device);
}

void device_remove(Device *device) {
    // Buffers before their pools.
    for (MapWalk walk = {.map = &buffers}; next_owned(&walk, device);)
        buffer_remove(walk.entry);
    for (MapWalk walk = {.map = &semaphores}; next_owned(&walk, device);)
        semaphore_remove(walk.entry);
    HandleMap *const plain[] = {&pools, &fences, &swapchains, &queues};
    for (size_t i = 0; i < sizeof plain / sizeof(HandleMap *); i++) {
        for (MapWalk walk = {.map = plain[i]}; next_owned(&walk, device);)
            map_remove(walk.map, walk.entry);
    }
    objects_remove_all(device->id);
    map_remove(&devices, &device->entry);
}
