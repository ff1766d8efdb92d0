// What the files of the test driver share.
#pragma once

#include "control.h"
#include "newer_vulkan.h"
#include <vulkan/vk_icd.h>

#define COUNT_OF(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

// Tables of entries end with a NULL name.
typedef struct Entry {
    const char *name;
    PFN_vkVoidFunction function;
} Entry;

#define ENTRY(name, function)                                                                      \
    { name, (PFN_vkVoidFunction)(function) }

extern const Entry instance_entries[], physical_device_entries[], device_entries[],
    creation_entries[], memory_entries[];

// Every device command, sorted by name and with no end mark. The tables above take precedence.
extern const Entry generated_entries[];
extern const size_t generated_entry_count;

DriverScript *thread_script(void);

// Traces the call, and returns its scripted result, or else `usual`.
VkResult arrive(const char *name, VkResult usual);

// Sets `count` for the count-then-fill idiom.
VkResult clamp_count(uint32_t *count, const void *out, uint32_t available);

// Whole creating calls, which follow the script. Pipelines that are deferred appear at the join.
VkResult create_one(const char *name, VkObjectType type, const void *parent, const void *info,
                    void **out);
VkResult create_many(const char *name, VkObjectType type, const void *parent, uint32_t count,
                     void **out);
VkResult create_deferred(const char *name, const void *device, const void *operation,
                         uint32_t count, void **out);

// What an object remembers. The meaning depends on its type.
typedef struct ObjectData {
    void *pointer;
    uint64_t number;
} ObjectData;

// Hands out the handle of this type that was destroyed last, as real allocators tend to.
void *object_create(VkObjectType type, const void *parent);
// The parent's child with this key, created on first use.
void *object_child(VkObjectType type, const void *parent, uint32_t key);
// Gives out a live handle once more, so that it takes one more destruction to end it.
void *object_repeat(void *handle);
// Destroys the object's children too, and says whether it has ended. Ignores whatever is not a live
// handle. The last instance takes all devices with it, since a device does not know its own.
bool object_destroy(const void *handle);
// Destroys only the children.
void object_empty(const void *handle);
// Differs for each handle, and is 0 for whatever is not one.
uint32_t object_number(const void *handle);
// All zeros for a new object, and for whatever is not a handle.
ObjectData *object_data(const void *handle);

// False for NULL and for the puppet's garbage, so that any crash on those is the layer's.
static inline bool usable(const void *pointer) {
    return (uintptr_t)pointer >= 0x10000;
}
