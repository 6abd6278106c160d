/** What one step of a rebase or a run of cherry-picks leaves for the next. It lies in Git's folder for that, and goes with it. */

import fs from "node:fs";
import path from "node:path";
import { writeFile } from "../../folders/write.js";

export class SequenceMemory {
  constructor(private readonly folder: string) {}

  read<T>(name: string): T | undefined {
    try {
      return JSON.parse(fs.readFileSync(this.file(name), "utf8"));
    } catch {
      return undefined;
    }
  }

  write(name: string, value: unknown): void {
    this.writeText(name, JSON.stringify(value));
  }

  /** What cannot be kept is worked out again. */
  writeText(name: string, text: string): void {
    try {
      writeFile(this.file(name), { bytes: Buffer.from(text), mode: 0o644 });
    } catch {
      fs.rmSync(this.file(name), { force: true });
    }
  }

  private file(name: string): string {
    return path.join(this.folder, `kinetic-${name}`);
  }
}
