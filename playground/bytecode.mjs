// Compiles Python files with Pyodide's own Python, so that no reader's browser has to.
//
// Usage: node bytecode.mjs FOLDER PYODIDE. Each module in FOLDER gets its file in __pycache__.
// The standard library in the folder PYODIDE gets one for each module that the page imports.

import { argv } from "node:process";
import { loadPyodide } from "pyodide";

const python = await loadPyodide();
python.mountNodeFS("/dpm", argv[2]);
python.mountNodeFS("/site", argv[3]);
python.runPython(`
import sys

sys.path.insert(0, "/dpm")
import playground.bridge.editor, playground.bridge.reader, dpm.workbench.whole.checking

imported = {getattr(module, "__file__", None) for module in sys.modules.values()}

import compileall, pathlib, py_compile, zipfile

unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
assert compileall.compile_dir("/dpm", quiet=1, force=True, invalidation_mode=unchecked)

archive = next(path for path in sys.path if path.endswith(".zip"))
with zipfile.ZipFile("/site/python_stdlib.zip", "a", zipfile.ZIP_DEFLATED) as library:
    for name in [name for name in library.namelist() if f"{archive}/{name}" in imported]:
        pathlib.Path("module.py").write_bytes(library.read(name))
        py_compile.compile("module.py", "module.pyc", name, True, invalidation_mode=unchecked)
        library.write("module.pyc", name + "c")
`);
