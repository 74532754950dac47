// Runs dpm under Pyodide, one question at a time.

import { loadPyodide } from "pyodide";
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

async function download(): Promise<ArrayBuffer> {
  const response = await fetch("dpm.zip");
  if (!response.ok) throw new Error(`dpm.zip: ${response.statusText}`);
  return response.arrayBuffer();
}

async function start(): Promise<(question: string) => string> {
  reply({ stage: "Loading Python (1 of 3)" });
  const [python, archive] = await Promise.all([loadPyodide(), download()]);
  reply({ stage: "Loading dpm (2 of 3)" });
  python.unpackArchive(archive, "zip", { extractDir: "/dpm" });
  python.setInterruptBuffer(interrupts as unknown as Uint8Array);
  const load = "import sys; sys.path.insert(0, '/dpm'); import bridge; bridge.answer";
  const answer = python.runPython(load) as (question: string) => string;
  reply({ stage: "Loading the grammar (3 of 3)" });
  return answer;
}

const started = start();

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    const answer = await started;
    [lease, polled] = [data.lease, Date.now()];
    reply(JSON.parse(answer(data.question)) as Reply);
  } catch (error) {
    reply({ crash: String(error).trim().split("\n").at(-1) ?? "" });
  }
};
