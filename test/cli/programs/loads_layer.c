// Tries to load a layer as Vulkan's loader does, of which Debian has no build for musl.
#include <dlfcn.h>
#include <stdio.h>

int main(int count, char **words) {
    void *layer = count > 1 ? dlopen(words[1], RTLD_LAZY | RTLD_LOCAL) : NULL;
    puts(layer ? "Vulkan has the layer" : "Vulkan goes on without the layer");
    return 0;
}
