// The puppet makes the Vulkan calls that a script on stdin names, and prints what came of each as
// lines of JSON. README.md describes the language.
#pragma once

#include "../driver/control.h"
#include "../driver/newer_vulkan.h"
#include <stddef.h>

#define COUNT_OF(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

enum {
    MAX_WORDS = 64,
    MAX_ITEMS = 64,
    IMAGE_SIDE = 4,
    RETURNS_NOTHING = VK_RESULT_MAX_ENUM
};

// line.c: the words of the line that this thread is running.

typedef struct Line {
    uint32_t number;
    uint32_t count;
    char *words[MAX_WORDS];
    bool used[MAX_WORDS];
    uint32_t first, end; // the words that lookups see
    bool refuses;        // callbacks answer errors with VK_TRUE
    bool refused;
    struct Scratch *scratch;
} Line;

typedef struct List {
    uint32_t count;
    const char *items[MAX_ITEMS];
} List;

extern _Thread_local Line *line;

_Noreturn void fail(const char *problem, const char *subject);
Line *line_parse(uint32_t number, const char *source);
// Frees the line. A word that nothing read is a slip in the script, and fatal.
void line_finish(void);
// Lookups see the whole line until this confines them to the words before the next "+".
void find_batch_end(void);
// Moves on to the words after the next "+".
bool next_batch(void);
// Zeroed memory that lasts as long as the line.
void *scratch(size_t size);

// The next word that is not key=value.
const char *operand(void);
bool flag(const char *name);
const char *text(const char *key, const char *otherwise);
uint64_t number(const char *key, uint64_t otherwise);
uint32_t number32(const char *key, uint32_t otherwise);
// `real`, unless the line gives `key` one of the bad pointers that `object_named` knows.
void *pointer(const char *key, void *real);
void *garbage(void);
// The last eight bytes, none of them zero, of a read-only page that has no page after it.
void *edge(void);
// What an output holds before the call.
void *initial_output(void);
// Splits at commas. "-" and NULL give an empty list.
List split(const char *items);
// Ends an item of a list at `separator`, and returns what followed it, or `otherwise`.
const char *cut(const char *item, char separator, const char *otherwise);

// constants.c: numbers and names of constants, joined by "|".
uint64_t evaluate(const char *expression);

// objects.c: what the script has named.

typedef struct Object {
    char *name;
    VkObjectType type;
    void *handle;
    struct Object *parent; // the device; for a device, messenger or surface, the instance
    struct Object *older;
    VkPhysicalDevice gpu; // of a device
    uint32_t kind; // the format of an image or view, a shader's stage, a pipeline's bind point
    const VkAllocationCallbacks *allocator;
    bool alive;
} Object;

// The line's flag `named` gives Vulkan the name too.
Object *object_add(const char *name, VkObjectType type, void *handle, Object *parent);
// Also knows "null", "garbage" and "edge".
Object *object_named(const char *name);
Object *newest(VkObjectType type);
void *handle_at(const char *key);
void **handles_of(List names);
// The line's device=, or else the object's device, or else the newest.
Object *device_of(const Object *object);
// The line's khr flag picks the KHR alias.
PFN_vkVoidFunction device_function(const Object *device, const char *name);

#define ON_DEVICE(device, name) ((PFN_##name)device_function(device, #name))
#define ON_INSTANCE(instance, name) ((PFN_##name)vkGetInstanceProcAddr((instance)->handle, #name))
#define RECORD(buffer, name, ...) ON_DEVICE((buffer)->parent, name)((buffer)->handle, __VA_ARGS__)

// Calls a vkCreate* function of the usual shape, and adds the object.
VkResult create(const char *function, VkObjectType type, const char *name, const void *info);

// structures.c: arguments that several calls share.

// The chain that the line describes under `key`.
const void *chain(const char *key);
const VkAllocationCallbacks *allocator(void);
extern const VkAllocationCallbacks host_allocator;

typedef struct Semaphores {
    uint32_t count;
    VkSemaphore *handles;
    uint64_t *values;
    bool has_values;
} Semaphores;

// From a list such as "binary,timeline:5".
Semaphores semaphores(const char *items);

typedef struct Formats {
    uint32_t count;
    VkFormat *items;
} Formats;

// The line's formats=, of colour attachments.
Formats formats(const char *otherwise);

// resources.c
VkImageSubresourceRange whole_image(const Object *image);
VkImageUsageFlags usage_of(VkFormat format);

// layouts.c

typedef struct Binding {
    uint32_t set, number, count;
    VkDescriptorType type;
    VkDescriptorBindingFlags flags;
    const char *sampler; // the name of an immutable one
} Binding;

// From an item such as "1.2:combined*4/partial@sampler". All but the type may be left out.
Binding binding_of(const char *item, uint32_t usual_number);

// transfers.c: a barrier, on the buffers and images of the line's on=.
VkResult record_barrier(const Object *buffer);

// output.c: one JSON object a line, each with the number of the script's line.
void print_begin(const char *kind);
void print_text(const char *key, const char *value);
void print_number(const char *key, int64_t value);
void print_handle(const char *key, uint64_t handle);
void print_texts(const char *key, uint32_t count, const char *const *values);
void print_end(void);

// Verbs. Their tables end with a NULL name.

typedef struct Verb {
    const char *name;
    VkResult (*run)(void);
} Verb;

extern const Verb setup_verbs[], debug_verbs[], buffer_verbs[], queue_verbs[], sync_verbs[],
    object_verbs[], resource_verbs[], layout_verbs[], descriptor_verbs[], shader_verbs[],
    pipeline_verbs[], pass_verbs[], draw_verbs[], transfer_verbs[], query_verbs[];

VkResult add_messenger(const char *name, Object *instance);
VkDebugUtilsMessengerCreateInfoEXT messenger_info(const char *name);

// main.c: NULL unless the test driver is in use.
DriverScript *driver_script(void);

// Generated: calls a vkCmd* command with made-up arguments, and stores their bits in `sent`.
typedef struct Caller {
    const char *name;
    uint32_t argument_count;
    VkResult (*call)(PFN_vkVoidFunction function, VkCommandBuffer buffer, uint64_t *sent);
} Caller;

extern const Caller callers[];
