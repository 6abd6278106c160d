/** Equal text is passed over in blocks of these sizes, which the runtime compares natively. */
const BLOCKS = [2048, 128, 8, 1];

/** The length of the text that two others have in common from these offsets on. */
export function commonLength(a: string, from: number, b: string, to: number): number {
  const most = Math.min(a.length - from, b.length - to);
  let length = 0;
  for (const size of BLOCKS)
    while (
      length + size <= most &&
      a.slice(from + length, from + length + size) === b.slice(to + length, to + length + size)
    )
      length += size;
  return length;
}
