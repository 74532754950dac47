/* Checking the tables of a transducer, and grouping a state's arcs when it is first reached. */
#include "transducer.h"

static const u32 *arc_at(const Transducer *machine, u32 number) {
    return machine->arcs.at + (size_t)number * machine->stride;
}

static void check(Core *core, const Transducer *machine) {
    const u32 *starts = machine->states.at, count = machine->arcs.size / machine->stride;
    bool sound = machine->arcs.size % machine->stride == 0 && starts[machine->state_count] == count;
    for (u32 n = 0; n < machine->state_count; n++)
        sound &= starts[n] <= starts[n + 1] && starts[n + 1] - starts[n] < UINT16_MAX;
    for (u32 n = 0; n < count; n++) {
        const u32 *arc = arc_at(machine, n);
        sound &= arc[LETTERS] < row_count(machine->letters) && arc[CELLS] < machine->cells.count;
        sound &= arc[TARGET] < machine->state_count;
        for (u32 i = 0; arc[ACTION] != FINISH && i < core->spellings; i++)
            sound &= arc[TEXTS + i] < row_count(machine->texts);
    }
    require(core, sound);
    check_bits(core, machine->letters, (core->letters + 31) / 32);
}

static void find_open_states(Transducer *machine) {
    for (bool more = true; more;) {
        more = false;
        for (u32 state = machine->state_count; state--;)
            for (u32 n = machine->states.at[state]; n < machine->states.at[state + 1]; n++) {
                const u32 *arc = arc_at(machine, n);
                if (machine->open[state]) break;
                more |= machine->open[state] = arc[ACTION] == SLOT || machine->open[arc[TARGET]];
            }
    }
}

void open_transducer(Core *core, PyObject *sections) {
    Transducer *machine = core->state = kept(core, sizeof *machine);
    machine->sections = keep(core, Py_NewRef(sections));
    machine->cells = stored_sets(core, sections);
    machine->texts = section_of_rows(core, sections, "texts");
    for (u32 i = machine->texts.at[0]; i < machine->texts.size; i++) require(core, is_character(machine->texts.at[i]));
}

void open_arcs(Core *core) {
    Transducer *machine = core->state;
    machine->states = section(core, machine->sections, "states");
    machine->arcs = section(core, machine->sections, "arcs");
    machine->letters = section_of_rows(core, machine->sections, "letters");
    require(core, machine->states.size >= 2);
    machine->stride = TEXTS + core->spellings;
    machine->state_count = machine->states.size - 1;
    check(core, machine);
    machine->open = kept(core, machine->state_count * sizeof(bool));
    find_open_states(machine);
    machine->steps = kept(core, (core->spellings + (size_t)1) * machine->state_count * sizeof(Steps *));
}

void forget_cells(Core *core) {
    Transducer *machine = core->state;
    forget_stored(&machine->cells);
    if (has_index(core)) forget_stored(&machine->index.cells);
    memset(machine->ends, 0, sizeof machine->ends);
    machine->live_count = 0;
}

static u32 only_letter(const Core *core, Numbers bits) {
    if (bits.size != 2 || count_bits(bits.at[1]) != 1) return NONE;
    u32 letter = 32 * bits.at[0] + (u32)lowest_bit(bits.at[1]);
    return letter < core->letters ? letter : NONE;
}

static u32 read_step(const Core *core, u32 view, const u32 *arc, Step *step) {
    const Transducer *machine = core->state;
    u32 letter = only_letter(core, row(machine->letters, arc[LETTERS]));
    *step = (Step){arc, arc[ACTION], arc[CELLS], arc[TARGET], letter, 0, 0, !machine->open[arc[TARGET]]};
    if (step->action == FINISH) return ENDINGS;
    if (view == core->spellings)
        return step->action == SLOT && letter != NONE ? letter % GROUPS : UNGROUPED;
    Numbers text = row(machine->texts, arc[TEXTS + view]);
    if (!(step->size = text.size)) return UNGROUPED;
    return (step->first = text.at[0]) % GROUPS;
}

const Steps *group_steps(Core *core, u32 view, u32 state) {
    Transducer *machine = core->state;
    u32 start = machine->states.at[state], stop = machine->states.at[state + 1];
    Steps *found = kept(core, sizeof *found + (stop - start) * sizeof(Step));
    uint16_t next[ENDINGS + 2] = {0};
    Step step;
    for (u32 n = start; n < stop; n++) next[read_step(core, view, arc_at(machine, n), &step) + 1]++;
    for (u32 group = 1; group < ENDINGS + 2; group++) next[group] += next[group - 1];
    memcpy(found->bounds, next, sizeof next);
    for (u32 n = start; n < stop; n++) {
        u32 group = read_step(core, view, arc_at(machine, n), &step);
        found->steps[next[group]++] = step;
    }
    return machine->steps[(size_t)view * machine->state_count + state] = found;
}
