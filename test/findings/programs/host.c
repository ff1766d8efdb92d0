// Begins a pending buffer, by itself or through renderer.cpp, and then ends it twice.
// Usage: host [LIBRARY]
#include "app.h"

#include <dlfcn.h>
#include <stdio.h>

int main(int count, char **arguments) {
    start_app();
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "frame");
    if (count > 1) {
        ((void (*)(VkCommandBuffer))dlsym(dlopen(arguments[1], RTLD_NOW), "render_twice"))(buffer);
    } else {
        RECORD(buffer, 0);
        SUBMIT(buffer, VK_NULL_HANDLE); // submits
        RECORD(buffer, 0);              // begins
    }
    vkEndCommandBuffer(buffer);
    puts("ran to its end");
    return 0;
}
