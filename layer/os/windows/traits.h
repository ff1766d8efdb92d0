// What os.h must know of Windows at compile time.
#pragma once

// Vulkan's header has declared the shim's one export already.
#pragma clang diagnostic ignored "-Wdll-attribute-on-redeclaration"
#define OS_EXPORT __declspec(dllexport)
#define OS_NODE_NAME "node.exe"
#define OS_LIST_SEPARATOR ";"
#define OS_DEFAULT_SEARCH_PATH ""

// Such a handler is not called during the search, so its arguments need no reading.
#define OS_ON_UNWIND(routine) __asm__ volatile(".seh_handler " #routine ", @unwind")
#define OS_IS_UNWINDING(actions) ((void)(actions), true)
#define OS_KEEP_UNWINDING 1 // ExceptionContinueSearch
