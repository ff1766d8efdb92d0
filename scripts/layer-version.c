// Usage: layer-version LIBRARY
//
// Prints the Vulkan version that a layer's library reports. The loader would only repeat what the
// manifest says.
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

int main(int count, char **arguments) {
    if (count != 2)
        return EXIT_FAILURE;
    void *library = dlopen(arguments[1], RTLD_NOW);
    void *symbol = library ? dlsym(library, "vkEnumerateInstanceLayerProperties") : NULL;
    if (!symbol) {
        (void)fprintf(stderr, "%s\n", dlerror());
        return EXIT_FAILURE;
    }
    uint32_t layers = 1;
    VkLayerProperties layer;
    if (((PFN_vkEnumerateInstanceLayerProperties)symbol)(&layers, &layer) != VK_SUCCESS)
        return EXIT_FAILURE;
    printf("%u.%u.%u", VK_API_VERSION_MAJOR(layer.specVersion),
           VK_API_VERSION_MINOR(layer.specVersion), VK_API_VERSION_PATCH(layer.specVersion));
    return EXIT_SUCCESS;
}
