// Handles. They point into one array, so that a bad one is recognised without reading it.
#include "driver.h"
#include <pthread.h>
#include <stdlib.h>

// An index into `objects`, or 0 for none.
typedef uint32_t Slot;

typedef struct Object {
    VK_LOADER_DATA loader_data;
    ObjectData data;
    Slot parent, first_child, last_child, previous;
    Slot next; // among its parent's children, or among the free objects of its type
    VkObjectType type;
    uint32_t key;
    uint32_t references; // 0 if dead, and more than 1 for twins
} Object;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Object objects[1 << 22];
static Slot last_used;
static uint32_t live_instances;

// Each extension numbers its object types from its own thousand, and has at most four.
static Slot *last_freed(VkObjectType type) {
    enum {
        CORE_TYPES = 32,
        EXTENSIONS = 1000,
        PER_EXTENSION = 4
    };
    static Slot lists[CORE_TYPES + EXTENSIONS * PER_EXTENSION];
    uint32_t number = type, extension = number / 1000 % EXTENSIONS;
    uint32_t extended = CORE_TYPES + extension * PER_EXTENSION + number % PER_EXTENSION;
    return &lists[number < CORE_TYPES ? number : extended];
}

uint32_t object_number(const void *handle) {
    uintptr_t offset = (uintptr_t)handle - (uintptr_t)objects;
    return offset < sizeof objects && offset % sizeof(Object) == 0 ? offset / sizeof(Object) : 0;
}

static Slot live_slot(const void *handle) {
    Slot slot = object_number(handle);
    return objects[slot].references > 0 ? slot : 0;
}

static void adopt(Slot parent, Slot child) {
    Slot last = objects[parent].last_child;
    objects[child].parent = parent;
    objects[child].previous = last;
    *(last ? &objects[last].next : &objects[parent].first_child) = child;
    objects[parent].last_child = child;
}

static void disown(const Object *child) {
    Object *parent = &objects[child->parent];
    *(child->previous ? &objects[child->previous].next : &parent->first_child) = child->next;
    *(child->next ? &objects[child->next].previous : &parent->last_child) = child->previous;
}

// Slot 0 stands in as the parent of all that has none.
static Object *create_locked(VkObjectType type, const void *parent, uint32_t key) {
    Slot owner = live_slot(parent), slot = *last_freed(type);
    if (slot)
        *last_freed(type) = objects[slot].next;
    else if (last_used + 1 < COUNT_OF(objects))
        slot = ++last_used;
    else
        abort();
    Object *object = &objects[slot];
    *object = (Object){.type = type, .key = key, .references = 1};
    adopt(owner, slot);
    live_instances += type == VK_OBJECT_TYPE_INSTANCE;
    set_loader_magic_value(object);
    return object;
}

void *object_create(VkObjectType type, const void *parent) {
    pthread_mutex_lock(&lock);
    Object *object = create_locked(type, parent, 0);
    pthread_mutex_unlock(&lock);
    return object;
}

void *object_child(VkObjectType type, const void *parent, uint32_t key) {
    pthread_mutex_lock(&lock);
    Slot slot = objects[live_slot(parent)].first_child;
    while (slot && (objects[slot].type != type || objects[slot].key != key))
        slot = objects[slot].next;
    Object *found = slot ? &objects[slot] : create_locked(type, parent, key);
    pthread_mutex_unlock(&lock);
    return found;
}

void *object_repeat(void *handle) {
    pthread_mutex_lock(&lock);
    Slot slot = live_slot(handle);
    if (slot)
        objects[slot].references++;
    pthread_mutex_unlock(&lock);
    return handle;
}

ObjectData *object_data(const void *handle) {
    static _Thread_local ObjectData nobodys;
    nobodys = (ObjectData){0};
    Slot slot = object_number(handle);
    return slot ? &objects[slot].data : &nobodys;
}

static void destroy_locked(Slot slot);

static void empty_locked(Slot slot) {
    while (objects[slot].first_child)
        destroy_locked(objects[slot].first_child);
}

static void destroy_locked(Slot slot) {
    Object *object = &objects[slot];
    disown(object);
    object->references = 0;
    object->next = *last_freed(object->type);
    *last_freed(object->type) = slot;
    empty_locked(slot);
    if (object->type == VK_OBJECT_TYPE_INSTANCE && --live_instances == 0)
        empty_locked(0);
}

bool object_destroy(const void *handle) {
    pthread_mutex_lock(&lock);
    Slot slot = live_slot(handle);
    bool ends = slot && --objects[slot].references == 0;
    if (ends)
        destroy_locked(slot);
    pthread_mutex_unlock(&lock);
    return ends;
}

void object_empty(const void *handle) {
    pthread_mutex_lock(&lock);
    Slot slot = live_slot(handle);
    if (slot)
        empty_locked(slot);
    pthread_mutex_unlock(&lock);
}
