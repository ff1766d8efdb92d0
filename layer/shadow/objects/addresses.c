// For each power of two, addresses fall into cells of that size. A buffer is filed in the cell
// where it starts, among the smallest that are as large as itself, so it ends there or in the next.
#include "shadow/objects/addresses.h"

#include <stdlib.h>

enum {
    SMALLEST_SCALE = 8,
    LARGEST_SCALE = 63
};

typedef struct Cell {
    Entry entry;
    Link placements;
} Cell;

typedef struct Placement {
    Link in_cell;
    Cell *cell;
    Object *buffer;
    uint64_t address;
} Placement;

static HandleMap cells = {.entry_size = sizeof(Cell)};
static uint64_t scales_in_use;

static uint64_t cell_key(int scale, uint64_t number) {
    return number << SMALLEST_SCALE | (uint64_t)scale;
}

void address_add(Object *buffer, uint64_t address) {
    int scale = SMALLEST_SCALE;
    while (scale < LARGEST_SCALE && buffer->size > (uint64_t)1 << scale)
        scale++;
    uint64_t key = cell_key(scale, address >> scale);
    Cell *cell = map_peek(&cells, object_device(buffer), key);
    if (!cell && (cell = remember_object(&cells, object_device(buffer), key)))
        list_init(&cell->placements);
    Placement *placement = cell ? allocate_or_give_up(sizeof *placement) : NULL;
    if (!placement)
        return;
    *placement = (Placement){.cell = cell, .buffer = buffer, .address = address};
    list_add(&cell->placements, &placement->in_cell);
    buffer->details = placement;
    scales_in_use |= (uint64_t)1 << scale;
}

void address_remove(Object *buffer) {
    Placement *placement = buffer->details;
    list_remove(&placement->in_cell);
    if (list_is_empty(&placement->cell->placements))
        map_remove(&cells, &placement->cell->entry);
    free(placement);
}

void buffers_at(uint32_t device, uint64_t address, void (*visit)(Object *buffer, void *context),
                void *context) {
    for (uint64_t scales = scales_in_use; scales; scales &= scales - 1) {
        int scale = __builtin_ctzll(scales);
        for (uint64_t back = 0; back < 2; back++) {
            const Cell *cell = map_peek(&cells, device, cell_key(scale, (address >> scale) - back));
            if (!cell)
                continue;
            for (Link *link = cell->placements.next; link != &cell->placements; link = link->next) {
                const Placement *placement = MEMBER_OF(link, Placement, in_cell);
                if (address - placement->address < placement->buffer->size)
                    visit(placement->buffer, context);
            }
        }
    }
}
