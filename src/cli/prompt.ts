/** Asks on stdout, and reads lines from stdin, which an editor may have to share. */

import fs from "node:fs";
import { isatty } from "node:tty";
import { printable } from "../text/byte-names.js";
import { print } from "./terminal.js";

const STDIN = 0;
const RETRY_MS = 20;

function readByte(): number | undefined {
  const byte = Buffer.alloc(1);
  for (;;) {
    try {
      return fs.readSync(STDIN, byte) === 0 ? undefined : byte[0];
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return undefined;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** The answer in lower case, or undefined at the end of input. */
export function ask(question: string): string | undefined {
  print(question);
  const bytes: number[] = [];
  let byte = readByte();
  for (; byte !== undefined && byte !== "\n".charCodeAt(0); byte = readByte()) bytes.push(byte);
  const answer = Buffer.from(bytes).toString().trim().toLowerCase();
  // A terminal has echoed the answer and its newline.
  if (byte === undefined || !isatty(STDIN)) print(`${printable(answer)}\n`);
  return byte === undefined && bytes.length === 0 ? undefined : answer;
}
