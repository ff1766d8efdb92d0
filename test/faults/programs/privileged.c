// Linked into the actor, this gives the shim the answer that a setuid program gets from the kernel.
// A real one would not do: the loader ignores the variables that name this layer and this driver.
#include <dlfcn.h>
#include <sys/auxv.h>

unsigned long getauxval(unsigned long type) {
    unsigned long (*next)(unsigned long) = dlsym(RTLD_NEXT, "getauxval");
    return type == AT_SECURE ? 1 : next(type);
}
