// The files that build.py packs for Python. The browser inflates them while Python is still
// starting, and several times faster than Python would unpack a zip file.

import type { PyodideAPI } from "pyodide";
import { cutOff } from "./downloads";

export interface Bundle {
  files: { name: string; size: number }[];
  contents: Uint8Array;
}

/** Pyodide's own declaration of this needs a package of Emscripten's types. */
interface FileSystem {
  mkdirTree(path: string): void;
  writeFile(path: string, contents: Uint8Array): void;
}

const NEWLINE = 10;

/** A bundle is a line of JSON that lists its files, and then their contents, all deflated. */
export async function download(url: string): Promise<Bundle> {
  try {
    const response = await fetch(url);
    if (response.ok) {
      const deflated = (await response.blob()).stream();
      const inflated = new Response(deflated.pipeThrough(new DecompressionStream("deflate")));
      const bytes = new Uint8Array(await inflated.arrayBuffer());
      const end = bytes.indexOf(NEWLINE);
      const files = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))) as Bundle["files"];
      return { files, contents: bytes.subarray(end + 1) };
    }
  } catch {
    // Each browser has its own words for this, and none names the file.
  }
  throw new Error(cutOff(url));
}

export function unpack({ files, contents }: Bundle, python: PyodideAPI, folder: string): void {
  const system = python.FS as FileSystem;
  let start = 0;
  for (const { name, size } of files) {
    const path = `${folder}/${name}`;
    system.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    system.writeFile(path, contents.subarray(start, start + size));
    start += size;
  }
}
