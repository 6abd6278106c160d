const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/** Keeps signals from ending the process until `work` is done. `work` may ask which one came, if any. */
export async function holdingSignals<T>(
  work: (received: () => NodeJS.Signals | undefined) => Promise<T>,
  onSignal?: (signal: NodeJS.Signals) => void,
): Promise<T> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => {
    received ??= signal;
    onSignal?.(signal);
  };
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    return await work(() => received);
  } finally {
    for (const signal of SIGNALS) process.off(signal, hold);
  }
}
