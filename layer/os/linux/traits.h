// What os.h must know of Linux at compile time.
#pragma once

#define OS_EXPORT __attribute__((visibility("default")))
#define OS_NODE_NAME "node"
#define OS_LIST_SEPARATOR ":"
#define OS_DEFAULT_SEARCH_PATH "/usr/local/bin:/usr/bin:/bin"

// A cleanup attribute would do the same, but needs libgcc at run time.
#ifdef __GCC_HAVE_DWARF2_CFI_ASM
#define OS_ON_UNWIND(routine) __asm__ volatile(".cfi_personality 0x1b, " #routine)
#else
#define OS_ON_UNWIND(routine)
#endif
// Without this bit, the unwinder only searches for a handler.
#define OS_IS_UNWINDING(actions) (((actions)&2) != 0)
#define OS_KEEP_UNWINDING 8
