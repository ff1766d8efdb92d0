// The lives of objects, and what their ends mean for command buffers.
#pragma once

#include "capture/names.h"
#include "clearance/graph.h"

// Returns NULL if the handle is that of a live object, and from then on follows neither.
Object *object_create(uint32_t device, ObjectType type, uint64_t handle);
// `held` may be NULL.
void object_hold(Object *holder, HolderKind kind, Object *held);
void object_destroy_children(Object *parent);
void object_destroy(Object *object);
void objects_remove_all(uint32_t device);
// Takes over what the checker says of the objects that a command named.
void objects_learn(uint32_t device, const WireReply *reply);

// Tells the checker all that the buffers which may hold it have named. Returns whether pending work
// may hold it.
bool object_tell_holders(Object *object);
// Leaves the buffers that may hold it in a state from which they are only discarded unasked.
// Returns whether pending work may hold it.
bool object_spoil_holders(Object *object);

// Whether a command may name something that is not there, or draw with such a descriptor. Call
// without the lock.
bool names_are_doubtful(uint32_t device, const Names *names);
