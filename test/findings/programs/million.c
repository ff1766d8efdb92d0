// A million legal calls, then a mistake. Prints what the mistaken call returned.
#include "app.h"

#include <stdio.h>

int main(void) {
    start_app();
    CREATE_POOL(pool, RESETTABLE, 0);
    VkCommandBuffer buffer = new_buffer(pool, PRIMARY, "frame");
    for (int round = 0; round < 500000; round++)
        RECORD(buffer, 0);
    printf("%d\n", vkEndCommandBuffer(buffer));
    return 0;
}
