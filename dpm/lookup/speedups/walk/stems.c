/* Listed words with no walk, by the index that dpm/lookup/lexicons/stem_index.py describes.
 *
 * "sfarim" is cut wherever an ending could start. The part before, "sfar", is looked up in a hash
 * table of the stems, and the ending "im" in that stem's table.
 */
#include "transducer.h"

#define EMPTY_HASH 0xCBF29CE484222325u

/* The stems and endings of one spelling by the hashes of their texts. Stems count from 1 here. */
struct Hashes {
    u32 mask, *first; /* for each bucket */
    struct Filed { u32 check, next; } *stems;
    u32 *endings;
    u64 any_ending[64]; /* a bit for each hash of an ending: a Bloom filter */
};

static inline u64 longer(u64 hash, u32 code) { return (hash ^ hash >> 32 ^ code) * 0x9E3779B97F4A7C15u; }

static inline Numbers text_of_piece(Core *core, u32 number, u32 spelling) {
    const Transducer *machine = core->state;
    size_t at = (size_t)number * core->spellings + spelling;
    require(core, at < machine->index.pieces.size);
    return row(machine->texts, machine->index.pieces.at[at]);
}

static inline Numbers stem_at(Core *core, u32 number) {
    Numbers stem = row(((const Transducer *)core->state)->index.stems, number);
    require(core, stem.size >= STEM_PATH);
    return stem;
}

static inline Numbers path_of(Numbers stem) { return (Numbers){stem.at + STEM_PATH, stem.size - STEM_PATH}; }

static inline Numbers table_of(Core *core, Numbers stem) {
    Numbers tables = ((const Transducer *)core->state)->index.tables;
    require(core, stem.at[STEM_ROOT] < core->lexicon.count && stem.at[STEM_TABLE] < row_count(tables));
    return row(tables, stem.at[STEM_TABLE]);
}

/* Those of the ending at some place of a table. */
static inline Set cells_at(Core *core, Numbers table, u32 place) {
    return stored_set(core, &((const Transducer *)core->state)->index.cells, table.at[place + 1]);
}

/* An ending is hashed from its last character, as a word's ends are. */
static u32 hash_of_ending(Core *core, Numbers path, u32 spelling) {
    u64 hash = EMPTY_HASH;
    for (u32 n = path.size; n--;) {
        Numbers text = text_of_piece(core, path.at[n], spelling);
        for (u32 i = text.size; i--;) hash = longer(hash, text.at[i]);
    }
    return (u32)(hash >> 32);
}

static u64 hash_of_stem(Core *core, Numbers path, u32 spelling) {
    u64 hash = EMPTY_HASH;
    for (u32 n = 0; n < path.size; n++) {
        Numbers text = text_of_piece(core, path.at[n], spelling);
        for (u32 i = 0; i < text.size; i++) hash = longer(hash, text.at[i]);
    }
    return hash;
}

static const struct Hashes *hashes_of(Core *core, u32 spelling) {
    StemIndex *index = &((Transducer *)core->state)->index;
    if (index->hashes[spelling]) return index->hashes[spelling];
    struct Hashes *hashes = kept(core, sizeof *hashes);
    u32 stems = row_count(index->stems), endings = row_count(index->endings);
    while (hashes->mask < stems) hashes->mask = 2 * hashes->mask + 1;
    hashes->first = kept(core, (hashes->mask + (size_t)1) * sizeof(u32));
    hashes->stems = kept(core, (stems + (size_t)1) * sizeof *hashes->stems);
    hashes->endings = kept(core, endings * sizeof(u32));
    for (u32 n = 1; n <= stems; n++) {
        u64 hash = hash_of_stem(core, path_of(stem_at(core, n - 1)), spelling);
        u32 *first = &hashes->first[hash >> 32 & hashes->mask];
        hashes->stems[n] = (struct Filed){(u32)(hash >> 8), *first};
        *first = n;
    }
    for (u32 n = 0; n < endings; n++) {
        u32 hash = hashes->endings[n] = hash_of_ending(core, row(index->endings, n), spelling);
        hashes->any_ending[hash / 64 % 64] |= (u64)1 << hash % 64;
    }
    return index->hashes[spelling] = hashes;
}

/* Whether a path writes just the part of the word from `start` to `stop`. */
static bool writes(Core *core, Numbers path, const Reading *reading, u32 start, u32 stop) {
    for (u32 n = 0; n < path.size; n++) {
        Numbers text = text_of_piece(core, path.at[n], reading->spelling);
        for (u32 i = 0; i < text.size; i++)
            if (start == stop || text.at[i] != reading->word[start++]) return false;
    }
    return start == stop;
}

static Text written(Core *core, Numbers stem, Numbers ending, u32 spelling) {
    size_t start = core->text_size;
    for (u32 n = 0; n < stem.size + ending.size; n++) {
        Numbers text = text_of_piece(core, n < stem.size ? stem.at[n] : ending.at[n - stem.size], spelling);
        for (u32 i = 0; i < text.size; i++) add_character(core, text.at[i]);
    }
    return text_since(core, start);
}

/* The word is cut at `offset`, and what follows has the hash `rest`. */
static void add_finds(Core *core, const Reading *reading, Numbers stem, u32 offset, u32 rest) {
    const StemIndex *index = &((const Transducer *)core->state)->index;
    u32 spelling = reading->spelling, shown = reading->shown;
    Numbers path = path_of(stem), table = table_of(core, stem);
    for (u32 n = 0; n + 1 < table.size; n += 2) {
        if (index->hashes[spelling]->endings[table.at[n]] != rest) continue;
        Numbers ending = row(index->endings, table.at[n]);
        Set cells = cells_at(core, table, n);
        if (!overlap(core, cells, core->wanted) || !writes(core, path, reading, 0, offset) ||
            !writes(core, ending, reading, offset, reading->size))
            continue;
        Entries *entries = entries_of(core, stem.at[STEM_ROOT]);
        if (entries->root.length > longest_root(reading)) continue;
        Text form = shown == spelling ? reading->text : written(core, path, ending, shown);
        Text sound = !shown ? form : !spelling ? reading->text : written(core, path, ending, 0);
        *add_find(core) = (Find){entries->root, entries, form, sound, cells, shown};
    }
}

void find_by_stems(Core *core, const Reading *reading) {
    const struct Hashes *hashes = hashes_of(core, reading->spelling);
    u32 rests[MAX_WORD + 1];
    u64 hash = EMPTY_HASH;
    for (u32 offset = reading->size;; hash = longer(hash, reading->word[--offset])) {
        rests[offset] = (u32)(hash >> 32);
        if (!offset) break;
    }
    /* All buckets are asked for first, so that the waits for memory overlap. */
    struct Cut { u32 offset, check; const u32 *bucket; } cuts[MAX_WORD + 1], *end = cuts;
    hash = EMPTY_HASH;
    for (u32 offset = 0;; hash = longer(hash, reading->word[offset++])) {
        if (hashes->any_ending[rests[offset] / 64 % 64] >> rests[offset] % 64 & 1) {
            *end = (struct Cut){offset, (u32)(hash >> 8), hashes->first + (hash >> 32 & hashes->mask)};
            prefetch(end++->bucket);
        }
        if (offset == reading->size) break;
    }
    for (const struct Cut *cut = cuts; cut < end; cut++) prefetch(hashes->stems + *cut->bucket);
    for (const struct Cut *cut = cuts; cut < end; cut++)
        for (u32 n = *cut->bucket; n; n = hashes->stems[n].next)
            if (hashes->stems[n].check == cut->check)
                add_finds(core, reading, stem_at(core, n - 1), cut->offset, rests[cut->offset]);
}

/* The number of the root's first stem. Stems are in the order of their roots. */
static u32 first_stem(Core *core, const StemIndex *index, u32 root) {
    u32 low = 0, high = row_count(index->stems);
    while (low < high) {
        u32 middle = low + (high - low) / 2;
        if (stem_at(core, middle).at[STEM_ROOT] < root) low = middle + 1;
        else high = middle;
    }
    return low;
}

void make_by_stems(Core *core, const Entries *entries, Set cells, u32 shown, bool sounds) {
    const StemIndex *index = &((const Transducer *)core->state)->index;
    for (u32 number = first_stem(core, index, entries->number); number < row_count(index->stems); number++) {
        Numbers stem = stem_at(core, number);
        if (stem.at[STEM_ROOT] != entries->number) return;
        Numbers table = table_of(core, stem);
        for (u32 n = 0; n + 1 < table.size; n += 2) {
            Set held = meet(core, cells, cells_at(core, table, n));
            if (!held) continue;
            Numbers ending = row(index->endings, table.at[n]);
            Text form = written(core, path_of(stem), ending, shown);
            Text sound = shown && sounds ? written(core, path_of(stem), ending, 0) : form;
            u32 rank = (u32)core->find_count;
            *add_find(core) = (Find){entries->root, NULL, form, sound, held, rank};
        }
    }
}

void take_index(Core *core, PyObject *sections) {
    StemIndex index = {section_of_rows(core, sections, "stems"), section_of_rows(core, sections, "tables"),
                       section_of_rows(core, sections, "endings"), section(core, sections, "pieces"),
                       stored_sets(core, sections), {0}};
    for (u32 n = 0; n < index.pieces.size; n++)
        require(core, index.pieces.at[n] < row_count(((const Transducer *)core->state)->texts));
    for (u32 number = 0; number < row_count(index.tables); number++) {
        Numbers table = row(index.tables, number);
        for (u32 n = 0; n + 1 < table.size; n += 2)
            require(core, table.at[n] < row_count(index.endings) && table.at[n + 1] < index.cells.count);
    }
    ((Transducer *)core->state)->index = index;
}
