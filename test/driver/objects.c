// Handles. They point into one array, so that a bad one is recognised without reading it.
#include "driver.h"
#include <pthread.h>
#include <stdlib.h>

typedef struct Object {
    VK_LOADER_DATA loader_data;
    const void *parent;
    struct Object *next_free;
    Kind kind;
    uint32_t key;
    uint32_t twins;
    bool alive;
} Object;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Object objects[1 << 18];
static uint32_t used, live_instances;
static Object *last_freed[KIND_COUNT];

static Object *create_locked(Kind kind, const void *parent, uint32_t key) {
    Object *object = last_freed[kind];
    if (object)
        last_freed[kind] = object->next_free;
    else if (used < COUNT_OF(objects))
        object = &objects[used++];
    else
        abort();
    *object = (Object){.parent = parent, .kind = kind, .key = key, .alive = true};
    live_instances += kind == KIND_INSTANCE;
    set_loader_magic_value(object);
    return object;
}

void *object_create(Kind kind, const void *parent) {
    pthread_mutex_lock(&lock);
    Object *object = create_locked(kind, parent, 0);
    pthread_mutex_unlock(&lock);
    return object;
}

void *object_child(Kind kind, const void *parent, uint32_t key) {
    pthread_mutex_lock(&lock);
    Object *found = NULL;
    for (Object *object = objects; !found && object < objects + used; object++)
        if (object->alive && object->kind == kind && object->parent == parent && object->key == key)
            found = object;
    if (!found)
        found = create_locked(kind, parent, key);
    pthread_mutex_unlock(&lock);
    return found;
}

void *object_repeat(void *handle) {
    pthread_mutex_lock(&lock);
    ((Object *)handle)->twins++;
    pthread_mutex_unlock(&lock);
    return handle;
}

static void destroy_locked(Object *object) {
    object->alive = false;
    object->next_free = last_freed[object->kind];
    last_freed[object->kind] = object;
    bool was_last_instance = object->kind == KIND_INSTANCE && --live_instances == 0;
    if (object->kind != KIND_DEVICE && object->kind != KIND_POOL && !was_last_instance)
        return;
    for (Object *child = objects; child < objects + used; child++)
        if (child->alive && (child->parent == object || was_last_instance))
            destroy_locked(child);
}

void object_destroy(const void *handle) {
    uintptr_t offset = (uintptr_t)handle - (uintptr_t)objects;
    if (offset >= sizeof objects || offset % sizeof(Object) != 0)
        return;
    pthread_mutex_lock(&lock);
    Object *object = &objects[offset / sizeof(Object)];
    if (object->alive && object->twins > 0)
        object->twins--;
    else if (object->alive)
        destroy_locked(object);
    pthread_mutex_unlock(&lock);
}
