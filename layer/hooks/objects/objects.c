// Creating and destroying objects, and binding their memory.
#include "shadow/objects/objects.h"
#include "hooks.h"
#include "hooks/capture.h"
#include "shadow/objects/addresses.h"
#include "shadow/objects/descriptors.h"

static Object *find(const Call *call, uint32_t type, uint64_t handle) {
    return object_peek(call->device->id, type, handle);
}

bool filter_creation(Call *call) {
    return ARGUMENTS(call, Creation)->made.count || call->result == VK_OPERATION_DEFERRED_KHR;
}

// A program may ask for a swapchain's images any number of times.
static bool is_child_already(const Object *object, const Object *parent) {
    const Edge *edge = object && parent ? object->held : NULL;
    while (edge && edge->held != parent)
        edge = edge->next;
    return edge && object->type == OBJECT_TYPE_VkImage;
}

static void add_details(const Call *call, Object *object, uint32_t index) {
    const WireCreation *creation = ARGUMENTS(call, Creation);
    object->shape = hint_shape(call, index);
    if (object->type == OBJECT_TYPE_VkBuffer)
        object->size = ITEM(call, creation->infos, WireVkBufferCreateInfo).size;
    else if (object->type == OBJECT_TYPE_VkDescriptorSetLayout)
        layout_start(object, &call->record.payload, creation->infos);
    else if (object->type == OBJECT_TYPE_VkDescriptorUpdateTemplate)
        template_start(object, &call->record.payload, creation->infos);
}

static void add_link(Object *object, const WireName *link, Object *linked) {
    uint64_t shape = linked && !linked->is_ambiguous ? linked->shape : 0;
    if (link->type == OBJECT_TYPE_VkImage)
        object->shape |= shape << 32;
    else if (link->type == OBJECT_TYPE_VkRenderPass)
        object->shape = shape;

    if (link->role == ROLE_HELD)
        object_hold(object, HOLDER_OBJECT, linked);
    if (link->role == ROLE_LAYOUT || link->type == OBJECT_TYPE_VkPipeline)
        object_inherit(object, linked,
                       object->type == OBJECT_TYPE_VkShaderEXT ? link->inner_index
                                                               : link->outer_index);
    if (link->role == ROLE_LAYOUT && object->type == OBJECT_TYPE_VkDescriptorSet &&
        details_of(linked))
        set_start(object, linked->details);
}

// The links are in the order of the objects that they belong to, after that of any parent.
void apply_creation(Call *call) {
    const WireCreation *creation = ARGUMENTS(call, Creation);
    const WireName *link = ITEMS(call, creation->links, WireName);
    const WireName *end = link + creation->links.count;
    Object *parent =
        link < end && link->role == ROLE_PARENT ? find(call, link->type, link->handle) : NULL;
    for (uint32_t i = 0; i < creation->made.count; i++) {
        uint64_t handle = ITEMS(call, creation->made, uint64_t)[i];
        Object *object = is_child_already(find(call, creation->type, handle), parent)
                             ? NULL
                             : object_create(call->device->id, creation->type, handle);
        if (object) {
            add_details(call, object, i);
            object_hold(object, HOLDER_CHILD, parent);
        }
        for (; link < end && (link->outer_index == i || creation->made.count == 1); link++) {
            if (object)
                add_link(object, link, find(call, link->type, link->handle));
        }
    }
}

void apply_memory_binding(Call *call) {
    WireSpan links = ARGUMENTS(call, MemoryBinding)->links;
    Object *holder = NULL;
    for (uint32_t i = 0; i < links.count; i++) {
        const WireName *link = ITEMS(call, links, WireName) + i;
        Object *object = find(call, link->type, link->handle);
        if (link->role == ROLE_HOLDER)
            holder = call->result == VK_SUCCESS || link->detail ? object : NULL;
        else if (holder)
            object_hold(holder, HOLDER_OBJECT, object);
    }
}

// A program may ask for it in every frame.
bool filter_address(Call *call) {
    const WireAddress *given = ARGUMENTS(call, Address);
    const Object *buffer = find(call, OBJECT_TYPE_VkBuffer, given->buffer);
    return !(buffer && buffer->details);
}

void apply_address(Call *call) {
    const WireAddress *given = ARGUMENTS(call, Address);
    Object *buffer = find(call, OBJECT_TYPE_VkBuffer, given->buffer);
    if (buffer)
        address_add(buffer, given->address);
}

void capture_destruction(Call *call, WireDestruction *to, ObjectType type, const void *handles,
                         uint32_t count) {
    to->type = type;
    to->handles = payload_add(&call->record.payload, handles, count, sizeof(uint64_t));
}

static Object *ending_at(const Call *call, uint32_t index) {
    const WireDestruction *destruction = ARGUMENTS(call, Destruction);
    return find(call, destruction->type, ITEMS(call, destruction->handles, uint64_t)[index]);
}

bool filter_destruction(Call *call) {
    WireSpan handles = ARGUMENTS(call, Destruction)->handles;
    return handles.count > 1 || (handles.count && *ITEMS(call, handles, uint64_t));
}

void describe_destruction(Call *call) {
    bool may_be_in_use = false;
    for (uint32_t i = 0; i < ARGUMENTS(call, Destruction)->handles.count; i++) {
        Object *object = ending_at(call, i);
        if (object)
            may_be_in_use |= object_disturb(object);
    }
    lookup_add_bare(&call->lookup, may_be_in_use ? KEY_FLAG_PENDING : 0);
}

void apply_destruction(Call *call) {
    for (uint32_t i = 0; i < ARGUMENTS(call, Destruction)->handles.count; i++) {
        Object *object = ending_at(call, i);
        if (object)
            object_destroy(object);
    }
    if (ARGUMENTS(call, Destruction)->type != OBJECT_TYPE_VkSwapchainKHR)
        return;
    uint64_t handle = ITEM(call, ARGUMENTS(call, Destruction)->handles, uint64_t);
    Swapchain *swapchain = call_find(call, &swapchains, handle);
    if (swapchain)
        map_remove(&swapchains, &swapchain->entry);
}

void apply_reset_descriptor_pool(Call *call) {
    Object *pool = ending_at(call, 0);
    if (pool)
        object_destroy_children(pool);
}
