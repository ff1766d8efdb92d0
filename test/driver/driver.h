// What the files of the test driver share.
#pragma once

#include "control.h"
#include <vulkan/vk_icd.h>

#define COUNT_OF(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

// Tables of entries end with a NULL name.
typedef struct Entry {
    const char *name;
    PFN_vkVoidFunction function;
} Entry;

#define ENTRY(name, function)                                                                      \
    { name, (PFN_vkVoidFunction)(function) }

extern const Entry instance_entries[], physical_device_entries[], device_entries[];
extern const Entry command_entries[]; // generated

DriverScript *thread_script(void);

// Traces the call, and returns its scripted result, or else `usual`.
VkResult arrive(const char *name, VkResult usual);

typedef enum Kind {
    KIND_INSTANCE,
    KIND_DEVICE,
    KIND_QUEUE,
    KIND_POOL,
    KIND_BUFFER,
    KIND_FENCE,
    KIND_SEMAPHORE,
    KIND_EVENT,
    KIND_SWAPCHAIN,
    KIND_COUNT
} Kind;

// Hands out the handle of this kind that was destroyed last, as real allocators tend to.
void *object_create(Kind kind, const void *parent);
// The parent's child with this key, created on first use.
void *object_child(Kind kind, const void *parent, uint32_t key);
// Gives out a live handle once more, so that it takes one more destruction to end it.
void *object_repeat(void *handle);
// Destroys the object's children too. Ignores whatever is not a live handle. The last instance
// takes all devices with it, since a device does not know its own.
void object_destroy(const void *handle);

// False for NULL and for the puppet's garbage, so that any crash on those is the layer's.
static inline bool usable(const void *pointer) {
    return (uintptr_t)pointer >= 0x10000;
}
