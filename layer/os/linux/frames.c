// Unwinding past a library that has frame pointers but no unwind tables, as Chromium builds its
// own.
#include "os/linux/linux.h"

#ifdef __x86_64__

// Fewer could be the frame pointer of the library's caller, left untouched.
enum {
    FEWEST_FRAMES = 2
};

typedef struct FrameRecord {
    const struct FrameRecord *outer;
    uintptr_t return_address;
} FrameRecord;

// Its unwind table says that `frame` is its own, so the unwinder goes on from there.
__attribute__((visibility("hidden"))) void call_in_frame(void *context, void (*function)(void *),
                                                         const FrameRecord *frame);
__asm__(".pushsection .text\n"
        ".globl call_in_frame\n"
        ".hidden call_in_frame\n"
        ".type call_in_frame, @function\n"
        "call_in_frame:\n"
        ".cfi_startproc\n"
        "push %rbp\n"
        "mov %rdx, %rbp\n"
        ".cfi_def_cfa %rbp, 16\n"
        ".cfi_offset %rbp, -16\n"
        "call *%rsi\n"
        "pop %rbp\n"
        ".cfi_def_cfa %rsp, 8\n"
        ".cfi_restore %rbp\n"
        "ret\n"
        ".cfi_endproc\n"
        ".size call_in_frame, .-call_in_frame\n"
        ".popsection\n");

// The stack slots read here belong to other functions.
__attribute__((no_sanitize("address", "thread"))) void
os_call_beyond_library(const void *frame, void (*function)(void *), void *context) {
    const FrameRecord *record = frame;
    OsModule library;
    if (!os_find_module(record->return_address, &library))
        return;
    int frames = 0;
    for (; record->return_address - library.start < library.end - library.start; frames++) {
        const FrameRecord *outer = record->outer;
        if (outer <= record || (uintptr_t)outer % sizeof *outer ||
            !os_readable(outer, sizeof *outer))
            return;
        record = outer;
    }
    if (frames >= FEWEST_FRAMES && os_find_module(record->return_address, &library))
        call_in_frame(context, function, record);
}

#else

// Elsewhere a frame record does not say where its caller's frame begins.
void os_call_beyond_library(const void *frame, void (*function)(void *), void *context) {
    (void)frame;
    (void)function;
    (void)context;
}

#endif
