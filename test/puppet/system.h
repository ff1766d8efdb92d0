// What the puppet needs of the operating system. system/ has a file for each.
#pragma once

// The end of a read-only page of 'x', after which nothing can be read. NULL on failure.
char *end_of_readable_page(void);
// NULL on failure.
const void *library_symbol(const char *library, const char *name);
void name_this_thread(const char *name);
