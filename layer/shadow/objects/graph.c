#include "shadow/objects/graph.h"

HandleMap objects = {.entry_size = sizeof(Object)};

// Recordings take and drop thousands of edges in each frame.
static Edge *spare_edges;

void edge_attach(Edge *edge, HolderKind kind, void *holder, Object *held) {
    edge->kind = kind;
    edge->holder = holder;
    edge->held = held;
    if (held)
        list_add(&held->holders, &edge->among_holders);
}

void edge_detach(Edge *edge) {
    if (edge->held)
        list_remove(&edge->among_holders);
    edge->held = NULL;
}

void edges_add(Edge **edges, HolderKind kind, void *holder, Object *held) {
    Edge *edge = spare_edges;
    if (edge)
        spare_edges = edge->next;
    else
        edge = allocate_or_give_up(sizeof *edge);
    if (!edge)
        return;
    edge_attach(edge, kind, holder, held);
    edge->next = *edges;
    *edges = edge;
}

void object_hold(Object *holder, HolderKind kind, Object *held) {
    if (!held)
        return;
    edges_add(&holder->held, kind, holder, held);
    if (held->is_broken && !held->is_ambiguous)
        STORE(holder->is_broken, true);
}

Object *node_create(void) {
    Object *node = remember_object(&objects, object_owner(0, OBJECT_TYPE_COUNT), 1);
    if (!node)
        return NULL;
    map_unlist(&objects, &node->entry);
    node->type = OBJECT_TYPE_COUNT;
    list_init(&node->holders);
    list_init(&node->parked);
    return node;
}

void edges_drop(Edge **edges) {
    for (Edge *edge; (edge = *edges);) {
        *edges = edge->next;
        Object *held = edge->held;
        edge_detach(edge);
        edge->next = spare_edges;
        spare_edges = edge;
        if (edge->kind == HOLDER_OBJECT && held && held->type == OBJECT_TYPE_COUNT &&
            list_is_empty(&held->holders)) {
            // The node goes too, so its edges are dropped next.
            for (Edge *own; (own = held->held); *edges = own) {
                held->held = own->next;
                own->next = *edges;
            }
            map_remove(&objects, &held->entry);
        }
    }
}
