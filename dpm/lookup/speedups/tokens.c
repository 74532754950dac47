/* The type `TokenWriter`, which is that of dpm/lookup/text/writing.py, with the tokens of tokens.py. */
#include "core.h"

#define PART_BYTES (1 << 16)
/* So many tokens are looked up together, so that their waits for memory overlap. */
#define BATCH 32
#define CODES 0x110000
/* Two offsets have no more digits. */
#define OFFSET_BYTES 40

/* As `KINDS` in tokens.py. */
enum kind { WORD, FOREIGN, NUMBER, PUNCTUATION, KINDS };

/* ---- Tokens, in a text of the classes of characters.py that ends with a line end ---- */

#define BIT(class) ((u32)1 << ((class) - 'a'))
#define OWN (BIT('o') | BIT('p'))
#define LETTERS (OWN | BIT('l') | BIT('n'))
#define NEUTRAL (BIT('n') | BIT('w') | BIT('b'))
#define DIGITS (BIT('d') | BIT('w'))
#define MARKS (BIT('m') | BIT('i') | BIT('z'))

static inline bool is(char class, u32 set) { return class >= 'a' && set >> (class - 'a') & 1; }

static inline const char *past(const char *at, u32 set) {
    while (is(*at, set)) at++;
    return at;
}

/* The end of a run of `letters` and marks, where one of `joiners` may precede a letter. */
static inline const char *joined(const char *at, u32 letters, u32 joiners) {
    for (;; at++) {
        at = past(at, letters | MARKS);
        if (joiners & BIT('q') && at[0] == 'a' && at[1] == 'a' && is(at[2], letters)) at++;
        if (!is(*at, joiners) || !is(at[1], letters)) return at;
    }
}

typedef struct { enum kind other; bool quoted; } LineState;

static LineState line_at(const char *at) {
    while (*at != '\n' && !is(*at, OWN)) at++;
    return (LineState){*at == '\n' ? WORD : FOREIGN, false};
}

/* The ends of `_OWN`, `_OTHER` and `_NUMBER`. */
static inline const char *own_end(const char *at) {
    return joined(at, OWN | NEUTRAL, BIT('a') | BIT('j') | BIT('q'));
}
static inline const char *other_end(const char *at) { return joined(at, BIT('l') | NEUTRAL, BIT('a') | BIT('j')); }
static inline const char *number_end(const char *at) { return joined(at, DIGITS, BIT('j') | BIT('s') | BIT('t')); }

/* Where the letters start in a number with a suffix, or NULL. */
static const char *suffix_of_number(const char *at) {
    if (*at == 'c') at++;
    if (!is(*at, DIGITS)) return NULL;
    at = number_end(at);
    return is(*at, BIT('a') | BIT('b')) && is(at[1], LETTERS) ? at + 1 : NULL;
}

static const char *sign_end(const char *at, LineState *line) {
    const char *end = *at == 't' ? past(at, BIT('t')) : at[0] == 'r' && at[1] == 'r' ? at + 2 : at + 1;
    while (is(*end, MARKS) || (*end == 'x' && end[-1] == 'z')) end++;
    if (*at == 'a') line->quoted = !line->quoted && is(*end, LETTERS | NEUTRAL);
    return end;
}

/* The end of the token that starts at `at`. */
static const char *token_end(const char *at, LineState *line, enum kind *kind) {
    const char *end;
    *kind = WORD;
    if (*at == 'p') {
        end = past(at, BIT('p') | MARKS);
        if (is(*end, BIT('a') | BIT('q')) && is(end[1], OWN) && is(*past(end + 2, MARKS), OWN)) return end;
    } else if (!is(*at, LETTERS)) {
        const char *suffix = suffix_of_number(at);
        if (suffix) {
            at = suffix;
        } else if (*at == 'u') {
            *kind = FOREIGN;
            return past(at + 1, BIT('v'));
        } else if (*at == 'd' || (*at == 'w' && !is(*past(at, BIT('w') | MARKS), LETTERS))) {
            *kind = NUMBER;
            return number_end(at);
        } else if (!is(*at, NEUTRAL) || (*at == 'b' && !is(at[1], LETTERS | BIT('b') | MARKS))) {
            *kind = PUNCTUATION;
            return sign_end(at, line);
        }
    }
    if (is(*at, OWN) || (is(*at, NEUTRAL) && is(*past(at, NEUTRAL | MARKS), OWN))) {
        end = own_end(at);
    } else {
        end = other_end(at);
        *kind = line->other;
    }
    return end + (!line->quoted && *end == 'a');
}

/* ---- The writer ---- */

typedef struct {
    PyObject_HEAD
    PyObject *arguments; /* holds those below */
    PyObject *memo, *classes, *answers[KINDS], *write;
    Text offsets[3];
    char *table; /* the class of each code point, or 0 until it is met */
    char *output;
    size_t size, room;
    u64 passed;
    bool busy;
} Writer;

static void dealloc(Writer *writer) {
    Py_XDECREF(writer->arguments);
    free(writer->table);
    free(writer->output);
    Py_TYPE(writer)->tp_free(writer);
}

static PyObject *create(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    (void)keywords;
    Writer *writer = (Writer *)type->tp_alloc(type, 0);
    if (!writer) return NULL;
    writer->arguments = Py_NewRef(arguments);
    PyObject *answers, *offsets, **each = writer->answers;
    Py_ssize_t sizes[3] = {0};
    Text *texts = writer->offsets;
    if (PyArg_ParseTuple(arguments, "O!OO!O!O", &memo_type, &writer->memo, &writer->classes, &PyTuple_Type,
                         &answers, &PyTuple_Type, &offsets, &writer->write) &&
        PyArg_ParseTuple(answers, "OOOO", each, each + 1, each + 2, each + 3) &&
        PyArg_ParseTuple(offsets, "|y#y#y#", &texts[0].at, sizes, &texts[1].at, sizes + 1, &texts[2].at,
                         sizes + 2)) {
        for (int i = 0; i < 3; i++) texts[i].size = (size_t)sizes[i];
        if ((writer->table = calloc(CODES, 1))) return (PyObject *)writer;
        PyErr_NoMemory();
    }
    Py_DECREF(writer);
    return NULL;
}

/* 0 after an error. */
static char learn_class(Writer *writer, u32 code) {
    PyObject *key = PyLong_FromUnsignedLong(code);
    PyObject *found = key ? PyObject_GetItem(writer->classes, key) : NULL;
    const char *class = found ? PyUnicode_AsUTF8(found) : NULL;
    if (class && *class != ' ' && *class != '\n' && (*class < 'a' || *class > 'z'))
        PyErr_SetString(PyExc_ValueError, "a class is a small letter, a space or a line end");
    else if (class) writer->table[code] = *class;
    Py_XDECREF(key);
    Py_XDECREF(found);
    return writer->table[code];
}

/* Gives each character its class and its first byte, and counts them. -1 after an error. */
static Py_ssize_t classify(Writer *writer, Text data, char *shape, u32 *starts) {
    Py_ssize_t count = 0;
    for (size_t at = 0; at < data.size; count++) {
        starts[count] = (u32)at;
        u32 code = (unsigned char)data.at[at++];
        u32 more = (code >= 0xC0) + (code >= 0xE0) + (code >= 0xF0);
        if (more) code &= 0x3F >> more;
        for (; more && at < data.size; more--) code = code << 6 | (data.at[at++] & 0x3F);
        if (code >= CODES) code = 0xFFFD;
        shape[count] = writer->table[code];
        if (!shape[count] && !(shape[count] = learn_class(writer, code))) return -1;
    }
    starts[count] = (u32)data.size;
    shape[count] = '\n';
    return count;
}

/* Writes over the addresses among the characters from `first` to `stop`, as `Classes.shape` does. */
static bool mark_addresses_in(Writer *writer, Text data, char *shape, const u32 *starts, Py_ssize_t first,
                              Py_ssize_t stop) {
    PyObject *found = PyObject_CallMethod(writer->classes, "addresses", "s#", data.at + starts[first],
                                          (Py_ssize_t)(starts[stop] - starts[first]));
    Py_ssize_t count = found ? PyList_Size(found) : -1, start, end;
    bool sound = count >= 0;
    for (Py_ssize_t n = 0; sound && n < count; n++) {
        sound = PyArg_ParseTuple(PyList_GET_ITEM(found, n), "nn", &start, &end);
        if (sound && 0 <= start && start < end && end <= stop - first) {
            memset(shape + first + start, 'v', end - start);
            shape[first + start] = 'u';
        }
    }
    Py_XDECREF(found);
    return sound;
}

/* As `_HINT` in addresses.py. A bytes object ends with a NUL, so `at[1]` can be read. */
static inline bool hints_at_address(const char *at) {
    char small = at[1] | 0x20;
    return *at == '@' || (*at == ':' && at[1] == '/') || (*at == '.' && small >= 'a' && small <= 'z');
}

/* Addresses are rare, so Python's pattern finds them, in the runs between spaces that may hold one. */
static bool mark_addresses(Writer *writer, Text data, char *shape, const u32 *starts, Py_ssize_t count) {
    for (Py_ssize_t at = 0; at < count; at++) {
        if (shape[at] == 'o' || shape[at] == 'p' || shape[at] == 'l' || !hints_at_address(data.at + starts[at]))
            continue;
        Py_ssize_t first = at;
        while (first && shape[first - 1] != ' ' && shape[first - 1] != '\n') first--;
        while (shape[at] != ' ' && shape[at] != '\n') at++;
        if (!mark_addresses_in(writer, data, shape, starts, first, at)) return false;
    }
    return true;
}

static bool flush(Writer *writer) {
    PyObject *done = PyObject_CallFunction(writer->write, "y#", writer->output ? writer->output : "",
                                           (Py_ssize_t)writer->size);
    writer->size = 0;
    Py_XDECREF(done);
    return done != NULL;
}

static inline void put(Writer *writer, Text text) {
    if (text.size) memcpy(writer->output + writer->size, text.at, text.size);
    writer->size += text.size;
}

static inline void put_number(Writer *writer, u64 number) {
    char digits[OFFSET_BYTES / 2], *end = digits + sizeof digits, *at = end;
    do *--at = (char)('0' + number % 10);
    while (number /= 10);
    put(writer, (Text){at, end - at});
}

static bool put_answer(Writer *writer, Text answer, u64 start, u64 end) {
    const Text *offsets = writer->offsets;
    size_t size = writer->size + answer.size + offsets[0].size + offsets[1].size + offsets[2].size;
    if (size + OFFSET_BYTES > writer->room) {
        char *larger = realloc(writer->output, size + OFFSET_BYTES + PART_BYTES);
        if (!larger) return PyErr_NoMemory(), false;
        writer->output = larger;
        writer->room = size + OFFSET_BYTES + PART_BYTES;
    }
    put(writer, answer);
    if (offsets[2].at) {
        put(writer, offsets[0]);
        put_number(writer, start);
        put(writer, offsets[1]);
        put_number(writer, end);
        put(writer, offsets[2]);
    }
    return writer->size <= PART_BYTES || flush(writer);
}

/* `key` is the token's kind, and then its text. */
typedef struct { Text key; u64 start, end; u32 hash; } Token;

static bool put_token(Writer *writer, const Token *next) {
    Text key = next->key, answer = recall(writer->memo, key, next->hash);
    u64 start = next->start, end = next->end;
    if (answer.at) return put_answer(writer, answer, start, end);
    PyObject *token = PyBytes_FromStringAndSize(key.at + 1, key.size - 1);
    PyObject *made = token ? PyObject_CallOneArg(writer->answers[(int)*key.at], token) : NULL;
    bool sound = made && (answer.at = PyBytes_AsString(made));
    if (sound) {
        answer.size = PyBytes_GET_SIZE(made);
        memorize(writer->memo, key, answer);
        sound = put_answer(writer, answer, start, end);
    }
    Py_XDECREF(token);
    Py_XDECREF(made);
    return sound;
}

static bool put_batch(Writer *writer, const Token *tokens, size_t count) {
    for (size_t n = 0; n < count; n++) foresee_record(writer->memo, tokens[n].hash);
    for (size_t n = 0; n < count; n++)
        if (!put_token(writer, &tokens[n])) return false;
    return true;
}

/* `keys` has room for the text and a byte for each token. */
static bool put_tokens(Writer *writer, Text data, const char *shape, const u32 *starts, size_t size,
                       char *keys) {
    Token tokens[BATCH];
    size_t count = 0;
    LineState line = line_at(shape);
    char *key = keys;
    for (const char *at = shape, *end; at < shape + size; at = end) {
        end = at + 1;
        if (*at == '\n' && end < shape + size) line = line_at(end);
        if (*at == '\n' || *at == ' ' || *at == 'i' || *at == 'z') continue;
        enum kind kind;
        end = token_end(at, &line, &kind);
        size_t first = at - shape, last = end - shape;
        Text text = {key, starts[last] - starts[first] + 1};
        *key = (char)kind;
        memcpy(key + 1, data.at + starts[first], text.size - 1);
        key += text.size;
        tokens[count++] = (Token){text, writer->passed + first, writer->passed + last,
                                  foresee_slot(writer->memo, text)};
        if (count < BATCH) continue;
        if (!put_batch(writer, tokens, count)) return false;
        count = 0, key = keys;
    }
    writer->passed += size;
    return put_batch(writer, tokens, count) && flush(writer);
}

static PyObject *add_method(Writer *writer, PyObject *given) {
    Text data = {PyBytes_AsString(given), 0};
    if (!data.at) return NULL;
    data.size = PyBytes_GET_SIZE(given);
    if (writer->busy || data.size > UINT32_MAX / 8)
        return PyErr_Format(PyExc_ValueError, "a writer takes one short text at a time");
    u32 *starts = malloc((data.size + 1) * (sizeof(u32) + 3));
    if (!starts) return PyErr_NoMemory();
    char *shape = (char *)(starts + data.size + 1), *keys = shape + data.size + 1;
    writer->busy = true;
    Py_ssize_t count = classify(writer, data, shape, starts);
    bool sound = count >= 0 && mark_addresses(writer, data, shape, starts, count) &&
                 put_tokens(writer, data, shape, starts, count, keys);
    writer->busy = false;
    free(starts);
    return sound ? Py_NewRef(Py_None) : NULL;
}

static PyMethodDef methods[] = {
    {"add", (PyCFunction)add_method, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject token_writer_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dpm.lookup._speedups.TokenWriter",
    .tp_basicsize = sizeof(Writer),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = create,
    .tp_dealloc = (destructor)dealloc,
    .tp_methods = methods,
};
