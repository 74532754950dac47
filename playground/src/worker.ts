// Runs dpm under Pyodide, one question at a time.

import type { PyodideAPI } from "pyodide";
import { download, unpack } from "./bundles";
import { cutOff, watchDownloads } from "./downloads";
import type { Reply, Request } from "./protocol";

const SIGINT = 2;
const POLL_MS = 100;
let lease: string | undefined;
let polled = 0;

function reply(message: Reply): void {
  postMessage(message);
}

// A busy worker gets no messages, and shared memory needs headers that a static host may not send.
// It can still ask whether a blob exists.
function revoked(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return false;
  } catch {
    return true;
  }
}

/** Python keeps reading this, and takes a number there for a signal. */
const interrupts = {
  get 0(): number {
    if (!lease || Date.now() - polled < POLL_MS) return 0;
    polled = Date.now();
    if (!revoked(lease)) return 0;
    lease = undefined;
    return SIGINT;
  },
  set 0(_: number) {},
};

async function loadPython(): Promise<PyodideAPI> {
  try {
    return await (await import("pyodide")).loadPyodide();
  } catch {
    throw new Error(cutOff("Python"));
  }
}

async function start() {
  reply({ stage: "Loading Python (1 of 3)" });
  const [python, bundle] = await Promise.all([loadPython(), download("dpm.bundle")]);
  reply({ stage: "Loading dpm (2 of 3)" });
  unpack(bundle, python, "/dpm");
  python.setInterruptBuffer(interrupts as unknown as Uint8Array);
  const load =
    "import sys; sys.path.insert(0, '/dpm'); from playground.bridge import answer; answer";
  const answer = python.runPython(load) as (question: string) => string;
  reply({ stage: "Loading the grammar (3 of 3)" });
  return { python, answer };
}

const fetched = new Set<string>();

async function fetchLanguage(name: string): Promise<void> {
  if (fetched.has(name)) return;
  if (fetched.size) reply({ stage: "Loading the language" });
  fetched.add(name);
  const [{ python }, bundle] = await Promise.all([started, download(`languages/${name}.bundle`)]);
  unpack(bundle, python, "/dpm");
}

/** Not all that Pyodide throws is an `Error`, and a traceback has its cause last. */
function cause(error: unknown): string {
  const { message } = Object(error) as { message?: unknown };
  const last = typeof message === "string" ? message.trim().split("\n").at(-1) : undefined;
  return last?.startsWith("The download") ? last : `dpm failed: ${last ?? "Python has stopped"}`;
}

watchDownloads((crash) => {
  reply({ crash });
});
const started = start();

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    const [{ answer }] = await Promise.all([started, ...data.languages.map(fetchLanguage)]);
    [lease, polled] = [data.lease, Date.now()];
    reply(JSON.parse(answer(data.question)) as Reply);
  } catch (error) {
    reply({ crash: cause(error) });
  }
};
