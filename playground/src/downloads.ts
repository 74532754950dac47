// Pyodide waits for ever when one of its downloads fails, so the worker watches them all.

const PATIENCE_MS = 60_000;

export function cutOff(url: string): string {
  return `The download of ${url.split("/").at(-1) ?? url} failed. Check your connection.`;
}

/** From now on, `fail` hears of each download that is refused, breaks off or stands still. */
export function watchDownloads(fail: (message: string) => void): void {
  const fetchPlainly = fetch;
  globalThis.fetch = (input, options) => {
    const download = fetchPlainly(input, options);
    const report = () => {
      fail(cutOff(input instanceof Request ? input.url : String(input)));
    };
    follow(download, report).catch(report);
    return download;
  };
}

async function follow(download: Promise<Response>, stalled: () => void): Promise<void> {
  let timer = setTimeout(stalled, PATIENCE_MS);
  try {
    const response = await download;
    if (!response.ok) throw new Error(response.statusText);
    const body = response.clone().body?.getReader();
    let received = 0;
    for (let part = await body?.read(); part?.value; part = await body?.read()) {
      received += part.value.length;
      clearTimeout(timer);
      timer = setTimeout(stalled, PATIENCE_MS);
    }
    // Not every browser takes a body that ends early for an error. A compressed one only grows.
    if (received < Number(response.headers.get("Content-Length"))) throw new Error("cut short");
  } finally {
    clearTimeout(timer);
  }
}
