/* Taking up sections of numbers, as table_format.py packs them. */
#include "core.h"

Numbers section(Core *core, PyObject *sections, const char *name) {
    PyObject *data = keep(core, PyMapping_GetItemString(sections, name));
    PyObject *view = keep(core, PyMemoryView_FromObject(data));
    Py_buffer *buffer = PyMemoryView_GET_BUFFER(view);
    /* Only bytes are sure to stay as they were when they were checked. */
    require(core, buffer->obj && PyBytes_Check(buffer->obj) && PyBuffer_IsContiguous(buffer, 'C'));
    require(core, buffer->len % 4 == 0 && buffer->len <= INT32_MAX);
    const void *at = buffer->buf;
    if ((uintptr_t)at % 4) at = memcpy(kept(core, buffer->len), at, buffer->len);
    return (Numbers){at, (u32)(buffer->len / 4)};
}

void check_rows(Core *core, Numbers rows) {
    require(core, rows.size && rows.at[0] && rows.at[0] <= rows.size);
    bool rising = true;
    for (u32 i = 1; i < rows.at[0]; i++) rising &= rows.at[i - 1] <= rows.at[i];
    require(core, rising && rows.at[rows.at[0] - 1] == rows.size);
}

Numbers section_of_rows(Core *core, PyObject *sections, const char *name) {
    Numbers all = section(core, sections, name);
    check_rows(core, all);
    return all;
}

/* Each row must be a `bits_row` within so many words of 32 bits. */
void check_bits(Core *core, Numbers rows, u32 words) {
    for (u32 n = 0; n < row_count(rows); n++) {
        Numbers bits = row(rows, n);
        require(core, bits.size && (u64)bits.at[0] + bits.size - 1 <= words);
    }
}
