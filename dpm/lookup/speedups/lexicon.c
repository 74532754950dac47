/* The listed roots of lexicons/packed.py, as one trie over their letters. */
#include "core.h"

/* Where a root's letters, entries and irregular forms start. They end where the next root's do. */
struct Starts { u32 letters, entries, irregular; };
typedef struct { u32 order, cells, gloss[2]; } Packed;

static inline Root root_at(const Lexicon *lexicon, u32 number) {
    const struct Starts *starts = lexicon->starts + number;
    return (Root){lexicon->letters + starts->letters, starts[1].letters - starts->letters};
}

static inline size_t form_width(const Core *core) { return sizeof(Packed) / 4 + 2 * core->spellings; }

/* Texts and entries are checked when they are first used, since most never are. */
Text packed_text(Core *core, const u32 *bounds) {
    Text texts = core->lexicon.texts;
    require(core, bounds[0] <= bounds[1] && bounds[1] <= texts.size);
    return (Text){texts.at + bounds[0], bounds[1] - bounds[0]};
}

/* Fills in the prefix of the roots from `start` to `stop`, and gives the next free prefix. */
static u32 branch(Core *core, Prefix *prefix, u32 start, u32 stop, u32 slot, u32 free) {
    Lexicon *lexicon = &core->lexicon;
    for (;; slot++) {
        prefix->root = start < stop && root_at(lexicon, start).length == slot ? start++ : NONE;
        prefix->longer = free;
        /* No call has a longer root. */
        if (start == stop || slot == MAX_ROOT) return free;
        Prefix *first = lexicon->prefixes + free, *last = NULL;
        for (u32 n = start; n < stop; n++) {
            Root root = root_at(lexicon, n);
            require(core, slot < root.length);
            Slot letter = root.at[slot];
            if (last && letter == last->letter) continue;
            require(core, letter < core->letters && (!last || letter > last->letter));
            if (letter < 64) prefix->letters |= (u64)1 << letter;
            last = lexicon->prefixes + free++;
            /* Until it is filled in, a prefix holds the number of its first root. */
            *last = (Prefix){0, 0, n, 0, letter};
        }
        prefix->count = (uint16_t)(last - first + 1);
        for (; first < last; first++) free = branch(core, first, first->root, first[1].root, slot + 1, free);
        prefix = last;
        start = last->root;
    }
}

void read_lexicon(Core *core, PyObject *sections) {
    Lexicon *lexicon = &core->lexicon;
    Numbers letters = section(core, sections, "letters"), roots = section(core, sections, "roots");
    Numbers texts = section(core, sections, "texts");
    lexicon->rows = section(core, sections, "entries");
    lexicon->forms = section(core, sections, "irregular");
    lexicon->cells = stored_sets(core, sections);
    require(core, roots.size && roots.size % 3 == 0);
    lexicon->texts = (Text){(const char *)texts.at, 4 * (size_t)texts.size};
    lexicon->letters = (const Slot *)letters.at;
    lexicon->starts = (const struct Starts *)roots.at;
    lexicon->count = roots.size / 3 - 1;
    const struct Starts *at = lexicon->starts, *end = at + lexicon->count;
    for (; at < end; at++)
        require(core, at->letters < at[1].letters && at->entries < at[1].entries &&
                          at->irregular <= at[1].irregular);
    require(core, end->letters <= 2 * letters.size && end->entries <= lexicon->rows.size / 4 &&
                      end->irregular <= lexicon->forms.size / form_width(core));
    lexicon->entries = kept(core, lexicon->count * sizeof(Entries *));
    lexicon->prefixes = kept(core, (end->letters + (size_t)1) * sizeof(Prefix));
    branch(core, lexicon->prefixes, 0, lexicon->count, 0, 1);
    read_irregular_words(core, section(core, sections, "words"));
}

void expect_root(const Core *core, u32 number) {
    prefetch(core->lexicon.entries + number);
    prefetch(core->lexicon.starts + number);
}

void forget_entries(Lexicon *lexicon) {
    memset(lexicon->entries, 0, lexicon->count * sizeof(Entries *));
    forget_stored(&lexicon->cells);
}

static Entry unpacked(Core *core, const u32 *numbers, bool irregular) {
    const Lexicon *lexicon = &core->lexicon;
    const Packed *packed = (const Packed *)numbers;
    require(core, packed->cells < lexicon->cells.count);
    Set cells = stored_set(core, &lexicon->cells, packed->cells);
    Text gloss = packed->gloss[0] == NONE ? NO_TEXT : packed_text(core, packed->gloss);
    return (Entry){packed->order, cells, gloss, irregular ? (const u32 *)(packed + 1) : NULL, NULL, NULL};
}

Entries *read_entries(Core *core, u32 number) {
    Lexicon *lexicon = &core->lexicon;
    const struct Starts *starts = lexicon->starts + number;
    prefetch(lexicon->letters + starts->letters);
    prefetch(lexicon->rows.at + 4 * (size_t)starts->entries);
    u32 count = starts[1].entries - starts->entries, more = starts[1].irregular - starts->irregular;
    Entries *entries = remembered(core, sizeof(Entries) + ((size_t)count + more) * sizeof(Entry));
    entries->root = root_at(lexicon, number);
    entries->number = number;
    entries->count = count;
    entries->irregular = more;
    for (size_t n = 0; n < count; n++) {
        entries->at[n] = unpacked(core, lexicon->rows.at + 4 * (starts->entries + n), false);
        entries->cells = join(core, entries->cells, entries->at[n].cells);
    }
    for (size_t n = 0; n < more; n++)
        entries->at[count + n] =
            unpacked(core, lexicon->forms.at + form_width(core) * (starts->irregular + n), true);
    return lexicon->entries[number] = entries;
}

Entries *look_up(Core *core, Root root) {
    const Prefix *prefix = empty_prefix(core);
    for (u32 i = 0; prefix && i < root.length; i++) prefix = extended(core, prefix, root.at[i]);
    return prefix ? entries_at(core, prefix) : NULL;
}
