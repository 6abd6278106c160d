/** Shows on a terminal what a slow merge is doing. The engine never yields, so another thread keeps the time. */
import { Worker } from "node:worker_threads";

/** A merge that is done sooner than this shows no progress at all. */
const QUIET_MS = 500;
const TICK_MS = 250;
const MAX_NAME_BYTES = 64;
/** How long `stop` waits for a line that is being drawn, in case the terminal is blocked. */
const [MAX_STOP_POLLS, STOP_POLL_MS] = [100, 2];
const [IDLE, DRAWING, STOPPED] = [0, 1, 2];

/** Runs in the worker, from its source text, so it must use nothing from outside itself. */
function tick(load: NodeJS.Require): void {
  const { control, name, quietMs, tickMs, states } = load("node:worker_threads").workerData;
  const [idle, drawing, stopped] = states;
  const started = Date.now();
  for (let wait = quietMs; Atomics.wait(control, 0, idle, wait) === "timed-out"; wait = tickMs) {
    if (Atomics.compareExchange(control, 0, idle, drawing) === stopped) return;
    const phase = Buffer.from(name).toString().replace(/\0.*/s, "");
    load("node:fs").writeSync(2, `\r${phase}... ${((Date.now() - started) / 1000).toFixed(1)}s\x1b[K`);
    control[1] = 1;
    Atomics.store(control, 0, idle);
  }
}

export interface Progress {
  phase(name: string): void;
  /** Clears the line. */
  stop(): void;
}

export function showProgress(): Progress {
  /** The state, and whether anything was drawn. */
  const control = new Int32Array(new SharedArrayBuffer(8));
  const name = Buffer.from(new SharedArrayBuffer(MAX_NAME_BYTES));
  const workerData = { control, name, quietMs: QUIET_MS, tickMs: TICK_MS, states: [IDLE, DRAWING, STOPPED] };
  new Worker(`(${tick})(require)`, { eval: true, workerData }).on("error", () => {}).unref();
  return {
    phase: (text) => name.write(`${text}\0`),
    stop() {
      for (
        let tries = 0;
        Atomics.compareExchange(control, 0, IDLE, STOPPED) === DRAWING && tries < MAX_STOP_POLLS;
        tries++
      )
        Atomics.wait(control, 0, DRAWING, STOP_POLL_MS);
      Atomics.notify(control, 0);
      if (Atomics.exchange(control, 1, 0) === 1) process.stderr.write("\r\x1b[K");
    },
  };
}
