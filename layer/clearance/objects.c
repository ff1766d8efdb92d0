#include "clearance/objects.h"

#include "channel/channel.h"
#include "clearance/addresses.h"
#include "clearance/buffers.h"
#include "clearance/descriptors.h"
#include "os/os.h"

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
    }
    return object;
}

void object_hold(Object *holder, HolderKind kind, Object *held) {
    if (!held)
        return;
    edges_add(&holder->held, kind, holder, held);
    if (held->is_broken && !held->is_ambiguous)
        STORE(holder->is_broken, true);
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
    case OBJECT_TYPE_VkPipelineLayout:
        layout_release(object->details);
        break;
    default:
        free(object->details);
    }
}

static void remove_object(Object *object) {
    while (!list_is_empty(&object->holders)) {
        Edge *edge = EDGE_AT(object->holders.next);
        edge_detach(edge);
        edge->is_lost = !object->is_ambiguous;
        if (edge->kind == HOLDER_RECORDING)
            STORE(((Holdings *)edge->holder)->may_have_lost, true);
    }
    edges_drop(&object->held);
    if (object->details)
        drop_details(object);
    map_remove(&objects, &object->entry);
}

// Visits the buffers that may hold `start`, and chains the objects in between through
// `next_reached`. Returns whether pending work may hold it.
static bool find_holders(Object *start, void (*visit)(Buffer *buffer)) {
    bool may_be_in_use = false;
    Moment search = start->reached_at = moment_now();
    start->next_reached = NULL;
    for (Object *from = start, *last = start; from; from = from->next_reached) {
        may_be_in_use |= from->was_left_in_use;
        if (from->is_ambiguous)
            continue;
        for (Link *link = from->holders.next; link != &from->holders; link = link->next) {
            const Edge *edge = EDGE_AT(link);
            if (edge->kind == HOLDER_RECORDING) {
                Buffer *buffer = MEMBER_OF(edge->holder, Buffer, holdings);
                may_be_in_use |= !horizon_is_passed(&buffer->horizon);
                visit(buffer);
                continue;
            }
            Object *holder = edge->holder;
            if (holder->reached_at == search)
                continue;
            holder->reached_at = search;
            holder->next_reached = NULL;
            last = last->next_reached = holder;
        }
    }
    return may_be_in_use;
}

bool object_tell_holders(Object *object) {
    return find_holders(object, buffer_tell_holds);
}

bool object_spoil_holders(Object *object) {
    return find_holders(object, buffer_spoil);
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
    if (object_spoil_holders(object))
        leave_held_in_use(object);
    for (Object *holder = object->next_reached; holder; holder = holder->next_reached) {
        if (holder->type == OBJECT_TYPE_VkDescriptorSet)
            STORE(holder->may_lack_descriptors, true);
        else
            STORE(holder->is_broken, true);
    }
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

static void remove_if_owned(void *object, void *device) {
    if (object_device(object) == *(uint32_t *)device)
        remove_object(object);
}

void objects_remove_all(uint32_t device) {
    map_each(&objects, remove_if_owned, &device);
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

static bool use_is_doubtful(uint32_t device, const WireName *use) {
    const Object *set = object_find(device, use->type, use->handle);
    if (!set || !LOAD(set->may_lack_descriptors))
        return false;
    ObjectType type =
        use->role == ROLE_USED_BY_SHADER ? OBJECT_TYPE_VkShaderEXT : OBJECT_TYPE_VkPipeline;
    os_lock();
    set = object_peek(device, use->type, use->handle);
    const Object *program = object_peek(device, type, use->detail);
    bool is_doubtful = details_of(set) && program && !program->is_ambiguous &&
                       (!program->details || set_may_fail(set, use->slot, program->details));
    os_unlock();
    return is_doubtful;
}

bool names_are_doubtful(uint32_t device, const Names *names) {
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        if (name->place) {
            const Object *object = object_find(device, name->type, name->handle);
            if (!object || (LOAD(object->is_broken) && !LOAD(object->is_ambiguous)))
                return true;
            // The flush is about to add an edge there.
            __builtin_prefetch(&object->holders);
        } else if (is_use(name->role) && use_is_doubtful(device, name))
            return true;
    }
    return false;
}
