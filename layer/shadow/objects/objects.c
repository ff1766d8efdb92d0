#include "shadow/objects/objects.h"

#include "channel/channel.h"
#include "shadow/commands/buffers.h"
#include "shadow/objects/addresses.h"
#include "shadow/objects/descriptors.h"

#include <stdlib.h>

Object *object_create(uint32_t device, ObjectType type, uint64_t handle) {
    Object *object = object_peek(device, type, handle);
    if (object) {
        object->twins++;
        STORE(object->is_ambiguous, true);
        return NULL;
    }
    object = remember_object(&objects, object_owner(device, type), handle);
    if (object) {
        object->type = type;
        list_init(&object->holders);
        list_init(&object->parked);
    }
    return object;
}

void object_inherit(Object *object, const Object *source, uint32_t set_number) {
    if (!source || source->is_ambiguous)
        return;
    bool is_set_layout = source->type == OBJECT_TYPE_VkDescriptorSetLayout;
    Layout *layout = is_set_layout ? source->details : source->push_layout;
    if (layout && layout->is_for_push && !object->push_layout) {
        object->push_layout = layout_share(layout);
        object->push_number = is_set_layout ? (uint16_t)set_number : source->push_number;
    }
    for (const Edge *edge = source->held; edge && source->type != object->type; edge = edge->next)
        object_hold(object, HOLDER_OBJECT, edge->held);
}

static void drop_details(Object *object) {
    switch (object->type) {
    case OBJECT_TYPE_VkBuffer:
        address_remove(object);
        break;
    case OBJECT_TYPE_VkDescriptorSet:
        set_finish(object);
        break;
    case OBJECT_TYPE_VkDescriptorSetLayout:
        layout_release(object->details);
        break;
    default:
        free(object->details);
    }
}

static void detach_all(Link *edges) {
    while (!list_is_empty(edges)) {
        Edge *edge = EDGE_AT(edges->next);
        edge_detach(edge);
        if (edge->kind == HOLDER_RECORDING)
            STORE(((Holdings *)edge->holder)->may_have_lost, true);
    }
}

static void remove_object(Object *object) {
    detach_all(&object->holders);
    detach_all(&object->parked);
    edges_drop(&object->held);
    if (object->push_layout)
        layout_release(object->push_layout);
    if (object->details)
        drop_details(object);
    map_remove(&objects, &object->entry);
}

static CommandBuffer *buffer_of(const Edge *edge) {
    return MEMBER_OF(edge->holder, CommandBuffer, holdings);
}

static bool has_pending_recording(Object *object) {
    while (!list_is_empty(&object->parked) && !EDGE_AT(object->parked.next)->is_idle) {
        Edge *edge = EDGE_AT(object->parked.next);
        if (!last_use_is_over(&buffer_of(edge)->last_use))
            return true;
        edge->is_idle = true;
        list_remove(&edge->among_holders);
        list_add(object->parked.previous, &edge->among_holders);
    }
    return false;
}

// Goes up from `start` to the recordings. If it ends, all on the way are left without it.
static bool disturb(Object *start, bool is_ending) {
    bool may_be_in_use = false;
    Tick search = start->reached_at = tick_now();
    start->next_reached = NULL;
    for (Object *from = start, *last = start; from; from = from->next_reached) {
        may_be_in_use |= from->was_left_in_use;
        if (from->is_ambiguous)
            continue;
        for (Link *link = from->holders.next, *next; link != &from->holders; link = next) {
            next = link->next;
            Edge *edge = EDGE_AT(link);
            if (edge->kind == HOLDER_RECORDING) {
                buffer_invalidate(buffer_of(edge), edge);
                continue;
            }
            bool is_descriptor = edge->kind == HOLDER_DESCRIPTOR;
            Object *holder = is_descriptor ? ((Descriptor *)edge->holder)->set : edge->holder;
            if (is_ending && is_descriptor)
                descriptor_set_valid(edge->holder, false);
            else if (is_ending)
                STORE(holder->is_broken, true);
            if (holder->reached_at == search)
                continue;
            holder->reached_at = search;
            holder->next_reached = NULL;
            last = last->next_reached = holder;
        }
        may_be_in_use |= has_pending_recording(from);
    }
    return may_be_in_use;
}

bool object_disturb(Object *object) {
    return disturb(object, false);
}

static void leave_in_use(Edge *edge) {
    if (edge->held)
        edge->held->was_left_in_use = true;
}

static void leave_held_in_use(const Object *object) {
    for (Edge *edge = object->held; edge; edge = edge->next)
        leave_in_use(edge);
    if (object->type == OBJECT_TYPE_VkDescriptorSet && object->details)
        set_each_edge(object, leave_in_use);
}

static void end_object(Object *object) {
    if (disturb(object, true))
        leave_held_in_use(object);
    remove_object(object);
}

// A child with a twin goes too. If the twin is named later, the checker has it adopted.
void object_destroy_children(Object *parent) {
    for (Link *link = parent->holders.next, *kept = &parent->holders; link != &parent->holders;
         link = kept->next) {
        if (EDGE_AT(link)->kind == HOLDER_CHILD)
            end_object(EDGE_AT(link)->holder);
        else
            kept = link;
    }
}

void object_destroy(Object *object) {
    object_destroy_children(object);
    if (object->twins)
        object->twins--;
    else
        end_object(object);
}

void objects_remove_all(uint32_t device) {
    for (MapWalk walk = {.map = &objects}; map_next(&walk);) {
        if (object_device(walk.entry) == device)
            remove_object(walk.entry);
    }
}

static void learn_uses(Object *program, const WireUse *items, uint32_t count) {
    Uses *uses = allocate_or_give_up(sizeof *uses + count * sizeof *items);
    if (!uses)
        return;
    uses->count = count;
    memcpy(uses->items, items, count * sizeof *items);
    program->details = uses;
}

void objects_learn(uint32_t device, const WireReply *reply) {
    const WireObjectFacts *all = reply_data(reply, reply->objects);
    for (const WireObjectFacts *facts = all; facts < all + reply->objects.count; facts++) {
        Object *object = object_peek(device, facts->type, facts->handle);
        if (!object && facts->is_ambiguous)
            object = object_create(device, facts->type, facts->handle);
        if (object && facts->is_ambiguous)
            STORE(object->is_ambiguous, true);
        else if (object && !object->details)
            learn_uses(object, reply_data(reply, facts->uses), facts->uses.count);
    }
}

bool names_are_doubtful(uint32_t device, const Names *names) {
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        if (name->role == ROLE_BAD_POINTER)
            return true;
        if (!name->place && (name->role != ROLE_PUSHED || !name->handle))
            continue;
        const Object *object = object_find(device, name->type, name->handle);
        if (!object || (LOAD(object->is_broken) && !LOAD(object->is_ambiguous)))
            return true;
        // The flush is about to add an edge there.
        __builtin_prefetch(&object->holders);
    }
    return names->overflowed;
}
