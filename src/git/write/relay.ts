/**
 * Lets `kinetic-merge` be the strategy of the `git merge` that it started. `libexec/git-merge-kinetic` sends Git's call
 * back over a socket, as NUL-terminated fields: the number of arguments, the arguments, and the other side's label.
 * The answer is a line with the exit code, or `declined` to have the strategy run as a process of its own.
 */
import type { Duplex } from "node:stream";

/** The strategy option that marks our own call. A hook's merge inherits the socket, but not this. */
export const RELAY_OPTION = "relay";

export interface StrategyCall {
  readonly args: readonly string[];
  readonly label: string;
}

/** Gives the exit code, or undefined to decline. */
export type Strategy = (call: StrategyCall) => Promise<number | undefined>;

export function answerRelay(socket: Duplex, strategy: Strategy): void {
  let received = "";
  // Git may be killed at any moment, and its exit says so.
  socket.on("error", () => {});
  socket.setEncoding("utf8").on("data", async (text: string) => {
    received += text;
    const [count, ...fields] = received.split("\0").slice(0, -1);
    if (!(fields.length > Number(count))) return;
    received = "";
    const label = (fields.pop() as string).replace(/\n$/, "");
    socket.write(`${(label === "" ? undefined : await strategy({ args: fields, label })) ?? "declined"}\n`);
  });
}
