// The lives of objects, and what their ends mean for command buffers.
#pragma once

#include "capture/names.h"
#include "shadow/objects/graph.h"

// Returns NULL if the handle is that of a live object, and from then on follows neither.
Object *object_create(uint32_t device, ObjectType type, uint64_t handle);
// Takes over the immutable samplers and the push descriptors of a layout, or the latter of a
// library.
void object_inherit(Object *object, const Object *source, uint32_t set_number);
void object_destroy_children(Object *parent);
void object_destroy(Object *object);
void objects_remove_all(uint32_t device);
// Takes over what the checker says of the objects that a command named.
void objects_learn(uint32_t device, const WireReply *reply);

// Before a change to it: tells the checker what the buffers that may hold it have named, and leaves
// them in a state from which they are only discarded unasked. Returns whether pending work may hold
// it.
bool object_disturb(Object *object);

// Whether a command may name something that is not there. Call without the lock.
bool names_are_doubtful(uint32_t device, const Names *names);
