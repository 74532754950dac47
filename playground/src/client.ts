// Puts questions to the worker in turn, and shows what it is doing.

import { element } from "./dom";
import type { Questions, Reply, Request } from "./protocol";

const status = element("status", HTMLElement);
const progress = element("progress", HTMLProgressElement);
const stop = element("stop", HTMLButtonElement);
const failure = element("failure", HTMLElement);

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();
let receive: ((reply: Reply) => void) | undefined;
const everyJob = new Set<Jobs>();

function show(activity: string, busy: boolean): void {
  status.textContent = activity;
  progress.hidden = !busy;
  stop.ariaDisabled = String(!busy);
}

function halt(reason: string): void {
  for (const jobs of everyJob) jobs.cancel();
  worker?.terminate();
  worker = undefined;
  receive?.({ error: reason });
  show("Stopped", false);
  element("cause", HTMLElement).textContent = reason;
  failure.hidden = false;
}

stop.onclick = () => {
  if (receive) halt("Python was stopped.");
};

function start(): Worker {
  failure.hidden = true;
  const started = new Worker("worker.js", { type: "module" });
  started.onerror = () => {
    halt("dpm could not be loaded. Check your connection.");
  };
  started.onmessage = ({ data }: MessageEvent<Reply>) => {
    if (worker !== started) return;
    if ("stage" in data) show(data.stage, true);
    else if ("crash" in data) halt(data.crash);
    else receive?.(data);
  };
  return started;
}

async function send(
  question: unknown[],
  languages: string[],
  signal: AbortSignal,
  leased: boolean,
): Promise<unknown> {
  signal.throwIfAborted();
  show(question[0] === "problems" ? "Checking…" : "Working…", true);
  const lease = leased ? URL.createObjectURL(new Blob()) : undefined;
  const revoke = () => {
    if (lease) URL.revokeObjectURL(lease);
  };
  signal.addEventListener("abort", revoke);
  const reply = await new Promise<Reply>((resolve) => {
    receive = resolve;
    worker ??= start();
    worker.postMessage({ question: JSON.stringify(question), languages, lease } satisfies Request);
  });
  receive = undefined;
  signal.removeEventListener("abort", revoke);
  revoke();
  if (worker) show("Ready", false);
  signal.throwIfAborted();
  if ("error" in reply) throw new Error(reply.error);
  return "value" in reply ? reply.value : undefined;
}

export type Ask = <Name extends keyof Questions>(
  name: Name,
  ...values: Parameters<Questions[Name]>
) => Promise<ReturnType<Questions[Name]>>;

/** A series of jobs, where each new one drops the last, and may interrupt it in mid-question. */
export class Jobs {
  private last = new AbortController();

  constructor(private readonly interrupting = false) {
    everyJob.add(this);
  }

  cancel(): void {
    this.last.abort();
  }

  /** `languages` are those whose tables and compiled files the job needs. */
  next(languages: string[]): Ask {
    this.cancel();
    this.last = new AbortController();
    const { signal } = this.last;
    return (name, ...values) => {
      const answer = queue.then(() =>
        send([name, ...values], languages, signal, this.interrupting),
      );
      queue = answer.catch(() => undefined);
      return answer as Promise<never>;
    };
  }
}
