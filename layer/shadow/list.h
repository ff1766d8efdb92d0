// A circular list whose links lie inside its members.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Link {
    struct Link *previous, *next;
} Link;

#define MEMBER_OF(link, type, member) ((type *)((char *)(link)-offsetof(type, member)))

static inline void list_init(Link *list) {
    list->previous = list->next = list;
}

static inline bool list_is_empty(const Link *list) {
    return list->next == list;
}

static inline void list_add(Link *list, Link *link) {
    *link = (Link){list, list->next};
    list->next = list->next->previous = link;
}

static inline void list_remove(Link *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
}

static inline void list_move_all(Link *list, Link *from) {
    if (list_is_empty(from))
        return;
    from->previous->next = list->next;
    list->next->previous = from->previous;
    list->next = from->next;
    list->next->previous = list;
    list_init(from);
}
