/** Blobs by id, and Git's answers about objects, for a run that makes many merges. Those that were used longest ago go first. */

const MAX_CACHED_BYTES = 64 * 1024 * 1024;

export class ObjectCache {
  private readonly blobs = new Map<string, Buffer>();
  private bytes = 0;

  get(id: string): Buffer | undefined {
    const blob = this.blobs.get(id);
    if (blob && this.blobs.delete(id)) this.blobs.set(id, blob);
    return blob;
  }

  add(id: string, blob: Buffer): void {
    if (this.blobs.has(id)) return;
    // A copy, since a slice would keep all of Git's answer alive.
    this.blobs.set(id, Buffer.from(blob));
    this.bytes += blob.length;
    for (const [oldest, { length }] of this.blobs) {
      if (this.bytes <= MAX_CACHED_BYTES) break;
      this.blobs.delete(oldest);
      this.bytes -= length;
    }
  }
}
