// Updating descriptor sets. Writes, copies and templates all become runs, each within one binding.
#include "capture/writes.h"
#include "clearance/descriptors.h"
#include "clearance/objects.h"
#include "hooks.h"
#include "hooks/capture.h"
#include "os/os.h"

// Past this the remaining sets are forgotten, so that the record stays within its limit.
enum {
    MOST_BYTES = LIMIT_RECORD_BYTES / 2
};

// The runs are gathered apart, since their handles go into the record meanwhile.
typedef struct Runs {
    Call *call;
    Moment started; // Stamps the sets that it has had to forget.
    Payload gathered;
} Runs;

static Object *set_named(const Call *call, uint64_t handle) {
    return object_peek(call->device->id, OBJECT_TYPE_VkDescriptorSet, handle);
}

static const Layout *layout_of(const Call *call, uint64_t set) {
    const Set *details = details_of(set_named(call, set));
    return details && !details->is_forgotten ? details->layout : NULL;
}

static bool is_full(const Runs *runs) {
    return runs->gathered.size + runs->call->record.payload.size > MOST_BYTES;
}

// Of a binding whose descriptors are not followed, it only matters that it was updated.
static void add_run(Runs *runs, WireRun run) {
    if (is_full(runs)) {
        Object *set = set_named(runs->call, run.set);
        if (set->reached_at == runs->started)
            return;
        set->reached_at = runs->started;
        run = (WireRun){.set = run.set, .action = RUN_ACTION_FORGET};
    }
    const WireRun *last = runs->gathered.size
                              ? (const WireRun *)(runs->gathered.bytes + runs->gathered.size) - 1
                              : NULL;
    bool is_repeat = last && last->set == run.set && last->binding == run.binding &&
                     last->action == RUN_ACTION_TOUCH && run.action == RUN_ACTION_TOUCH;
    if (!is_repeat)
        payload_add(&runs->gathered, &run, 1, sizeof run);
}

static WireRun run_at(uint64_t set, Cursor cursor, uint32_t count, WireRunAction action) {
    bool is_followed = cursor.layout->bindings[cursor.index].is_followed;
    return (WireRun){.set = set,
                     .action = is_followed ? action : RUN_ACTION_TOUCH,
                     .binding = cursor.index,
                     .element = cursor.element,
                     .count = count};
}

static uint32_t smaller(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static void add_write(Runs *runs, uint64_t set, const Layout *layout, Write write) {
    Payload *payload = &runs->call->record.payload;
    Cursor cursor = cursor_at(layout, write.binding, write.element);
    for (uint32_t done = 0, count = 0;
         (count = smaller(write.count - done, cursor_settle(&cursor)));
         done += count, cursor.element += count) {
        WireRun run = run_at(set, cursor, count, RUN_ACTION_WRITE);
        run.type = resource_type(write.descriptor_type);
        if (run.action == RUN_ACTION_WRITE && !is_full(runs))
            run.handles = payload_reserve(payload, (size_t)2 * count, sizeof(uint64_t));
        for (uint32_t i = 0; i < run.handles.count / 2; i++) {
            ((Written *)(payload->bytes + run.handles.offset))[i] =
                write_read(&write, done + i, layout->bindings[cursor.index].has_samplers);
        }
        add_run(runs, run);
    }
}

static void add_copy(Runs *runs, VkCopyDescriptorSet copy) {
    const Layout *layout = layout_of(runs->call, BITS(copy.dstSet));
    const Layout *source_layout = layout_of(runs->call, BITS(copy.srcSet));
    if (!layout)
        return;
    Cursor to = cursor_at(layout, copy.dstBinding, copy.dstArrayElement);
    Cursor from = {0};
    if (source_layout)
        from = cursor_at(source_layout, copy.srcBinding, copy.srcArrayElement);
    for (uint32_t left = copy.descriptorCount, count = 0;
         (count = smaller(left, cursor_settle(&to))); left -= count) {
        uint32_t in_source = source_layout ? cursor_settle(&from) : 0;
        count = in_source ? smaller(count, in_source) : count;
        WireRun run = run_at(BITS(copy.dstSet), to, count, RUN_ACTION_COPY);
        run.source = in_source ? BITS(copy.srcSet) : 0;
        run.source_binding = from.index;
        run.source_element = from.element;
        add_run(runs, run);
        to.element += count;
        from.element += count;
    }
}

static void runs_start(Runs *runs, Call *call) {
    runs->call = call;
    payload_init(&runs->gathered);
    os_lock();
    runs->started = moment_now();
}

static void runs_finish(Runs *runs, WireUpdate *to) {
    os_unlock();
    Payload *payload = &runs->call->record.payload;
    to->runs = payload_add(payload, runs->gathered.bytes, runs->gathered.size / sizeof(WireRun),
                           sizeof(WireRun));
    payload->overflowed |= runs->gathered.overflowed;
    payload_finish(&runs->gathered);
}

void capture_update(Call *call, WireUpdate *to, uint32_t write_count, const void *writes,
                    uint32_t copy_count, const void *copies) {
    write_count = elements_to_read(writes, write_count, sizeof(VkWriteDescriptorSet));
    copy_count = elements_to_read(copies, copy_count, sizeof(VkCopyDescriptorSet));
    Runs runs;
    runs_start(&runs, call);
    for (uint32_t i = 0; i < write_count; i++) {
        VkWriteDescriptorSet write =
            READ(VkWriteDescriptorSet, (const VkWriteDescriptorSet *)writes + i);
        const Layout *layout = layout_of(call, BITS(write.dstSet));
        if (layout)
            add_write(&runs, BITS(write.dstSet), layout, write_from_struct(&write));
    }
    for (uint32_t i = 0; i < copy_count; i++)
        add_copy(&runs, READ(VkCopyDescriptorSet, (const VkCopyDescriptorSet *)copies + i));
    runs_finish(&runs, to);
}

void capture_template_update(Call *call, WireUpdate *to, uint64_t set, uint64_t update_template,
                             const void *data) {
    Runs runs;
    runs_start(&runs, call);
    const Layout *layout = layout_of(call, set);
    const Template *details = details_of(
        object_peek(call->device->id, OBJECT_TYPE_VkDescriptorUpdateTemplate, update_template));
    if (layout && !details)
        add_run(&runs, (WireRun){.set = set, .action = RUN_ACTION_FORGET});
    for (uint32_t i = 0; layout && details && i < details->entry_count; i++)
        add_write(&runs, set, layout, write_from_template(&details->entries[i], data));
    runs_finish(&runs, to);
}

// Whether the run changes what a recording that has bound the set relies on.
static bool disturbs_holders(const Object *set, const WireRun *run) {
    const Set *details = details_of(set);
    if (!details || run->action == RUN_ACTION_FORGET ||
        run->binding >= details->layout->binding_count)
        return false;
    return !(details->layout->bindings[run->binding].flags &
             (VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT |
              VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT));
}

void describe_update(Call *call) {
    WireSpan runs = ARGUMENTS(call, Update)->runs;
    const Object *searched = NULL;
    bool may_be_in_use = false;
    for (uint32_t i = 0; i < runs.count; i++) {
        const WireRun *run = ITEMS(call, runs, WireRun) + i;
        Object *set = set_named(call, run->set);
        if (set != searched && disturbs_holders(set, run)) {
            may_be_in_use |= object_tell_holders(set);
            searched = set;
        }
    }
    steps_add_bare(&call->steps, may_be_in_use ? STEP_FLAG_PENDING : 0);
}

void apply_update(Call *call) {
    WireSpan runs = ARGUMENTS(call, Update)->runs;
    const Object *spoilt = NULL;
    for (uint32_t i = 0; i < runs.count; i++) {
        const WireRun *run = ITEMS(call, runs, WireRun) + i;
        Object *set = set_named(call, run->set);
        Set *details = details_of(set);
        if (!details)
            continue;
        if (set != spoilt && disturbs_holders(set, run)) {
            object_spoil_holders(set);
            spoilt = set;
        }
        if (run->action == RUN_ACTION_WRITE)
            set_write(set, run, ITEMS(call, run->handles, uint64_t));
        else if (run->action == RUN_ACTION_COPY)
            set_copy(set, run);
        details->is_forgotten |= run->action == RUN_ACTION_FORGET;
        if (i + 1 == runs.count || run[1].set != run->set)
            set_review(set);
    }
}
